//! Marks as egui shapes.

use crate::numeric::Vec3;
use crate::scene::{Color, Mark, Pen, Spot};
use eframe::egui::{Align2, Color32, FontId, Painter, Pos2, Shape, Stroke, Vec2};
use eframe::epaint::{CircleShape, Mesh};

/// Past this many marks in a layer, strokes are drawn as bare quads, which is several times quicker.
const CROWD: usize = 6000;

pub fn color(Color([red, green, blue, alpha]): Color) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

pub fn spot(vector: Vec2) -> Spot {
    Vec3::new(vector.x.into(), vector.y.into(), 0.0)
}

pub fn vector(spot: Spot) -> Vec2 {
    Vec2::new(spot.x as f32, spot.y as f32)
}

fn stroke(pen: Pen) -> Stroke {
    Stroke::new(pen.width as f32, color(pen.color))
}

fn add_quad(mesh: &mut Mesh, [from, to]: [Pos2; 2], pen: Pen) {
    let side = (to - from).normalized().rot90() * (pen.width as f32).max(1.0) / 2.0;
    let first = mesh.vertices.len() as u32;
    let color = color(pen.color.faded(pen.width.min(1.0)));
    for corner in [from + side, from - side, to + side, to - side] {
        mesh.colored_vertex(corner, color);
    }
    mesh.add_triangle(first, first + 1, first + 2);
    mesh.add_triangle(first + 2, first + 1, first + 3);
}

/// A mesh has no soft edges, which would show between the pieces.
fn area(pieces: &[Vec<Spot>], at: impl Fn(&Spot) -> Pos2, fill: Color32) -> Mesh {
    let mut mesh = Mesh::default();
    for piece in pieces {
        let first = mesh.vertices.len() as u32;
        for corner in piece {
            mesh.colored_vertex(at(corner), fill);
        }
        for third in 2..piece.len() as u32 {
            mesh.add_triangle(first, first + third - 1, first + third);
        }
    }
    mesh
}

pub fn paint(painter: &Painter, origin: Pos2, marks: &[Mark]) {
    let at = |spot: &Spot| origin + vector(*spot);
    let mut shapes = Vec::new();
    let mut mesh = Mesh::default();
    for mark in marks {
        match mark {
            Mark::Stroke { path, pen } if pen.dashed => {
                Shape::dashed_line_many(&path.iter().map(at).collect::<Vec<_>>(), stroke(*pen), 6.0, 5.0, &mut shapes);
            }
            Mark::Stroke { path, pen } => match &path[..] {
                [from, to] if marks.len() > CROWD => add_quad(&mut mesh, [at(from), at(to)], *pen),
                [from, to] => shapes.push(Shape::line_segment([at(from), at(to)], stroke(*pen))),
                _ => shapes.push(Shape::line(path.iter().map(at).collect(), stroke(*pen))),
            },
            Mark::Fill { corners, color: fill } => {
                shapes.push(Shape::convex_polygon(corners.iter().map(at).collect(), color(*fill), Stroke::NONE))
            }
            Mark::Area { pieces, color: fill, .. } => shapes.push(area(pieces, at, color(*fill)).into()),
            // Two plain discs take a fraction of the triangles of one with an outline.
            Mark::Disc { center, radius, fill, edge: Some(edge) } if color(*fill).is_opaque() => {
                shapes.push(Shape::circle_filled(at(center), (radius + edge.width / 2.0) as f32, color(edge.color)));
                shapes.push(Shape::circle_filled(at(center), (radius - edge.width / 2.0) as f32, color(*fill)));
            }
            Mark::Disc { center, radius, fill, edge } => {
                let stroke = edge.map(stroke).unwrap_or_default();
                shapes.push(
                    CircleShape {
                        center: at(center),
                        radius: *radius as f32 - stroke.width / 2.0,
                        fill: color(*fill),
                        stroke,
                    }
                    .into(),
                );
            }
            Mark::Text { at: place, text, size, color: ink, centered } => {
                let align = if *centered { Align2::CENTER_CENTER } else { Align2::LEFT_CENTER };
                let font = FontId::proportional(*size as f32);
                shapes.push(painter.fonts_mut(|fonts| Shape::text(fonts, at(place), align, text, font, color(*ink))));
            }
        }
    }
    painter.extend(shapes.into_iter().chain((!mesh.is_empty()).then(|| mesh.into())));
}
