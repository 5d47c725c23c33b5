//! What a header's words say that the columns hold.

/// In the order of an edge's ends.
const SIDE_WORDS: [&[&str]; 2] = [
    &[
        "source",
        "src",
        "from",
        "start",
        "begin",
        "origin",
        "tail",
        "first",
        "parent",
        "left",
        "von",
        "anfang",
        "quelle",
        "de",
        "début",
        "debut",
        "départ",
        "origine",
        "origen",
        "desde",
        "inicio",
        "da",
        "inizio",
        "van",
        "od",
        "от",
        "начало",
        "起点",
        "始点",
    ],
    &[
        "target",
        "tgt",
        "dst",
        "dest",
        "destination",
        "to",
        "end",
        "finish",
        "stop",
        "head",
        "second",
        "child",
        "right",
        "sink",
        "nach",
        "bis",
        "ende",
        "ziel",
        "fin",
        "vers",
        "à",
        "arrivée",
        "cible",
        "destino",
        "hasta",
        "fine",
        "naar",
        "do",
        "до",
        "конец",
        "终点",
        "終点",
    ],
];
/// After a noun, as in "Node 1".
const SIDE_MARKS: [[&str; 2]; 5] = [["1", "2"], ["0", "1"], ["a", "b"], ["i", "j"], ["u", "v"]];
/// These pairs head columns by themselves.
const BARE_MARKS: [[&str; 2]; 2] = [["u", "v"], ["i", "j"]];
const POINT_WORDS: [&str; 26] = [
    "node", "joint", "point", "vertex", "end", "endpoint", "pin", "atom", "id", "name", "label", "index", "no", "nr",
    "number", "knoten", "punkt", "noeud", "nœud", "sommet", "nodo", "punto", "węzeł", "узел", "节点", "節点",
];
const LENGTH_WORDS: [&str; 17] = [
    "length",
    "len",
    "distance",
    "dist",
    "länge",
    "laenge",
    "abstand",
    "longueur",
    "longitud",
    "distancia",
    "lunghezza",
    "lengte",
    "comprimento",
    "długość",
    "длина",
    "长度",
    "長さ",
];
const BAR_WORDS: [&str; 7] = ["bar", "edge", "member", "link", "rod", "strut", "rest"];
const AXES: [&str; 3] = ["x", "y", "z"];

/// A heading's words in lower case: `startNode2` gives start, node and 2.
fn words(heading: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut before = ' ';
    for c in heading.chars().take(100) {
        let goes_on = before.is_alphanumeric()
            && before.is_numeric() == c.is_numeric()
            && !(before.is_lowercase() && c.is_uppercase());
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        before = c;
    }
    words.into_iter().flat_map(unglued).collect()
}

/// `startnode` and `xi` as two words.
fn unglued(word: String) -> Vec<String> {
    let sides = || SIDE_WORDS.into_iter().flatten().copied().chain(["a", "b", "i", "j"]);
    let nouns = || POINT_WORDS.into_iter().chain(AXES);
    let is_known = |word: &str| sides().chain(nouns()).any(|known| known == word);
    let is_compound = |&(head, tail): &(&str, &str)| {
        let is_pair = |side: &str, noun: &str| sides().any(|known| known == side) && nouns().any(|known| known == noun);
        head.len() > 1 && is_pair(head, tail) || is_pair(tail, head)
    };
    let cut = word.char_indices().map(|(place, _)| word.split_at(place)).find(is_compound).filter(|_| !is_known(&word));
    cut.map_or_else(|| vec![word.clone()], |(head, tail)| vec![head.into(), tail.into()])
}

pub struct Header {
    pub headings: Vec<String>,
    words: Vec<Vec<String>>,
}

impl Header {
    pub fn new(headings: &[String]) -> Self {
        // A wider table is a matrix, or has its ends among the first columns.
        Self { headings: headings.to_vec(), words: headings.iter().take(100).map(|heading| words(heading)).collect() }
    }

    /// The first column with one of `sides`, and besides that only what `accepts` does.
    fn column(&self, sides: &[&str], accepts: &impl Fn(&[&str]) -> bool) -> Option<usize> {
        self.words.iter().position(|words| {
            let Some(side) = words.iter().position(|word| sides.contains(&word.as_str())) else { return false };
            accepts(&words[..side].iter().chain(&words[side + 1..]).map(String::as_str).collect::<Vec<_>>())
        })
    }

    fn pair(&self, sides: [&[&str]; 2], accepts: &impl Fn(&[&str]) -> bool) -> Option<[usize; 2]> {
        Some([self.column(sides[0], accepts)?, self.column(sides[1], accepts)?])
            .filter(|[first, second]| first != second)
    }

    fn pair_by_words_or_marks(&self, accepts: impl Fn(&[&str]) -> bool) -> Option<[usize; 2]> {
        let with_noun = |rest: &[&str]| !rest.is_empty() && accepts(rest);
        let by_marks = || SIDE_MARKS.iter().find_map(|marks| self.pair([&marks[..1], &marks[1..]], &with_noun));
        self.pair(SIDE_WORDS, &accepts).or_else(by_marks)
    }

    /// The columns of a bar's ends, where words say so.
    pub fn ends(&self) -> Option<[usize; 2]> {
        self.pair_by_words_or_marks(|rest| rest.iter().all(|word| POINT_WORDS.contains(word)))
    }

    /// Likewise for `u, v` and `i, j`, which could as well be points.
    pub fn bare_ends(&self) -> Option<[usize; 2]> {
        let column = |mark| self.headings.iter().position(|heading| heading.eq_ignore_ascii_case(mark));
        BARE_MARKS.iter().find_map(|marks| Some([column(marks[0])?, column(marks[1])?]))
    }

    /// For each axis that has them, the columns of both ends' coordinates. There are none, two or three.
    pub fn coordinates(&self) -> Vec<[usize; 2]> {
        let of_axis = |axis| {
            self.pair_by_words_or_marks(|rest| {
                rest.contains(&axis)
                    && rest.iter().all(|word| *word == axis || POINT_WORDS.contains(word) || is_unit(word))
            })
        };
        let found: Vec<[usize; 2]> = AXES.into_iter().map_while(of_axis).collect();
        if found.len() < 2 { Vec::new() } else { found }
    }

    pub fn length(&self) -> Option<usize> {
        let is_aside = |word: &&String| is_unit(word) || BAR_WORDS.contains(&word.as_str());
        let has_only = |names: &[&str], words: &[String]| matches!(words.iter().filter(|word| !is_aside(word)).collect::<Vec<_>>()[..], [word] if names.contains(&word.as_str()));
        let column = |names: &[&str]| self.words.iter().position(|words| has_only(names, words));
        column(&LENGTH_WORDS).or_else(|| column(&["l"]).filter(|&column| column > 1))
    }

    /// The symbol in a heading such as "Length (mm)".
    pub fn unit_of(&self, column: usize) -> Option<&str> {
        let words = self.words.get(column)?;
        // In "Length in metres", "in" is no unit.
        let is_preposition = |index: usize| {
            words[index] == "in"
                && words
                    .get(index + 1)
                    .is_some_and(|next| next.starts_with(char::is_alphabetic) && !next.starts_with("inch"))
        };
        (0..words.len())
            .rev()
            .filter(|&index| !is_preposition(index))
            .map(|index| &*words[index])
            .find(|word| is_unit(word))
    }

    /// Whether it heads a table of points, such as `name, x, y`.
    pub fn is_of_points(&self) -> bool {
        let has = |axis: &&str| self.words.iter().any(|words| words.first().is_some_and(|word| word == axis));
        AXES[..2].iter().all(has) && self.headings.len() > 2
    }
}

fn is_unit(word: &str) -> bool {
    crate::model::formula::Unit::named(word).is_some()
}
