use super::{Board, Move, play};
use crate::engine::analysis::Rigidity;
use crate::model::sketch::ObjectId;
use crate::numeric::seeded;
use crate::testing::WATCH;
use crate::testing::{lesson, random_framework, random_sketch, rigidity_of};

fn last_board(rigidity: &Rigidity) -> Board {
    play(&rigidity.witness(&WATCH), &[], &WATCH).boards.pop().unwrap()
}

fn has_arrow(board: &Board, tail: ObjectId, head: ObjectId) -> bool {
    board.arrows.iter().any(|arrow| arrow.tail == tail && arrow.heads.contains(&head))
}

#[test]
fn in_the_plane_it_ends_with_the_rank_and_the_clusters_in_any_order() {
    for seed in (0..160).step_by(2) {
        let sketch = random_framework(seed, 9, 8 + seed as usize % 13);
        let rigidity = rigidity_of(&sketch);
        let mut order = sketch.constraints.ids().to_vec();
        seeded(seed).shuffle(&mut order);
        let mut game = play(&rigidity.witness(&WATCH), &order, &WATCH);
        let tries = game.boards.iter().filter(|board| board.last_move == Move::Try);
        assert!(tries.map(|board| board.trial.as_ref().unwrap().constraint).eq(order), "seed {seed}");
        let Board { arrows, rejected, mut components, .. } = game.boards.pop().unwrap();
        assert_eq!(
            (arrows.len(), rejected.len()),
            (rigidity.rank_info.rank, rigidity.rank_info.redundancy()),
            "seed {seed}"
        );
        components.sort_unstable();
        assert!(components.iter().eq(rigidity.bodies.clusters.iter().map(|set| &set.objects)), "seed {seed}");
        assert!(game.dense_error.is_none());
    }
}

#[test]
fn it_rejects_something_exactly_where_s_rig2_finds_an_over_rigid_set() {
    let frameworks = (0..60).map(|seed| random_framework(2 * seed + 1, 7, 10 + seed as usize % 7));
    for sketch in frameworks.chain((0..120).map(|seed| random_sketch(seed, 6))) {
        let rigidity = rigidity_of(&sketch);
        assert_eq!(last_board(&rigidity).rejected.is_empty(), rigidity.over_rigid.is_empty(), "{}", sketch.to_ron());
    }
}

#[test]
fn every_move_keeps_the_pebbles_and_a_path_follows_the_arrows_and_is_then_reversed() {
    let mut paths = 0;
    for seed in 0..40 {
        let sketch = random_framework(seed, 8, 18);
        for board in play(&rigidity_of(&sketch).witness(&WATCH), &[], &WATCH).boards {
            for &(id, free) in &board.pebbles {
                let spent = board.arrows.iter().filter(|arrow| arrow.tail == id).count();
                assert_eq!(spent + usize::from(free), sketch.dimension.coordinates());
            }
            if let Move::Find { path, .. } = &board.last_move {
                assert!(path.windows(2).all(|hop| has_arrow(&board, hop[0], hop[1])), "seed {seed}");
                paths += usize::from(path.len() > 2);
            }
            if let Move::Reverse { path } = &board.last_move {
                assert!(path.windows(2).all(|hop| has_arrow(&board, hop[1], hop[0])), "seed {seed}");
            }
        }
    }
    assert!(paths > 40);
}

#[test]
fn it_takes_the_double_banana_for_one_component() {
    let board = last_board(&rigidity_of(&lesson("double-banana")));
    assert_eq!((board.arrows.len(), board.components.iter().map(Vec::len).collect()), (18, vec![8]));
}
