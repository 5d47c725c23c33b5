//! OBJ and OFF: the vertices are points, and each side of a face or piece of a line is a bar.

use super::model::{Edge, Graph};
use crate::engine::analysis::words::count;
use crate::formats::{Error, MOST_CONSTRAINTS, MOST_OBJECTS};
use crate::model::sketch::LARGEST_NUMBER;
use crate::numeric::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

/// OBJ's statements that say nothing of where the points and bars are.
const HARMLESS: [&str; 12] = ["vt", "vn", "vp", "o", "g", "s", "p", "mg", "usemtl", "mtllib", "usemap", "maplib"];

struct Mesh<'a> {
    text: &'a str,
    /// What the format calls its first vertex.
    first_number: usize,
    vertices: Vec<Vec3>,
    sides: Vec<[usize; 2]>,
    /// Those with more than three corners.
    open_faces: usize,
}

/// The words of each line that has any. A backslash joins a line to the next.
fn statements(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let mut lines = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim_end());
    let statement = move || {
        let mut line = lines.next()?;
        let mut words = Vec::new();
        while let Some(unfinished) = line.strip_suffix('\\') {
            words.extend(unfinished.split_whitespace());
            line = lines.next().unwrap_or_default();
        }
        words.extend(line.split_whitespace());
        Some(words)
    };
    std::iter::from_fn(statement).filter(|words| !words.is_empty())
}

impl<'a> Mesh<'a> {
    fn new(text: &'a str, first_number: usize) -> Result<Self, Error> {
        match text.find('\0') {
            Some(place) => Err(Error::new("this is not text").at_piece(text, &text[place..])),
            None => Ok(Self { text, first_number, vertices: Vec::new(), sides: Vec::new(), open_faces: 0 }),
        }
    }

    fn fault(&self, word: &str, cause: impl Into<String>) -> Error {
        Error::new(cause).at_piece(self.text, word)
    }

    fn whole(&self, word: &str) -> Result<usize, Error> {
        word.parse().map_err(|_| self.fault(word, format!("expected a whole number, but found \"{word}\"")))
    }

    /// `start` is the word to blame if there are too few. What follows the coordinates is a colour or a normal.
    fn add_vertex(&mut self, start: &str, words: &[&str], coordinates: usize) -> Result<(), Error> {
        if words.len() < coordinates {
            return Err(self.fault(start, format!("a vertex needs {coordinates} coordinates")));
        }
        if self.vertices.len() == MOST_OBJECTS {
            return Err(self.fault(start, format!("the limit is {MOST_OBJECTS} vertices")));
        }
        let mut place = [0.0; 3];
        for (value, word) in place.iter_mut().zip(&words[..coordinates]) {
            // Some exporters follow their country's decimal comma.
            let number = word.replace(',', ".").parse().ok().filter(|number: &f64| number.abs() <= LARGEST_NUMBER);
            *value = number
                .ok_or_else(|| self.fault(word, format!("\"{word}\" is not a number within ±{LARGEST_NUMBER:e}")))?;
        }
        self.vertices.push(Vec3::new(place[0], place[1], place[2]));
        Ok(())
    }

    fn add_path(&mut self, start: &str, corners: &[usize], is_closed: bool) -> Result<(), Error> {
        let [first, .., last] = *corners else {
            return Err(self.fault(start, "a face or a line needs two vertices or more"));
        };
        self.sides.extend(corners.windows(2).map(|pair| [pair[0], pair[1]]));
        self.sides.extend(is_closed.then_some([last, first]));
        self.open_faces += usize::from(is_closed && corners.len() > 3);
        // Each bar is the side of two faces.
        if self.sides.len() > 2 * MOST_CONSTRAINTS {
            Err(self.fault(start, format!("the limit is {MOST_CONSTRAINTS} edges")))
        } else {
            Ok(())
        }
    }

    fn missing_vertex(&self, word: &str, vertices: usize) -> Error {
        self.fault(word, format!("there is no vertex {word}; there are {vertices}, counted from {}", self.first_number))
    }

    /// Exporters repeat a vertex for each face or texture that meets at it, so those at one place are one point.
    fn into_graph(self, format: &str, notices: &mut Vec<String>) -> Result<Graph, Error> {
        if self.vertices.is_empty() {
            return Err(Error::new("the file holds no vertices").at(1, 1));
        }
        let mut graph = Graph { origin: format!("from an {format} mesh"), ..Graph::default() };
        let mut places = Vec::new();
        let mut by_place = FxHashMap::default();
        let mut points = Vec::new();
        for (index, &vertex) in self.vertices.iter().enumerate() {
            // Adding zero makes -0 and 0 one place.
            points.push(*by_place.entry(vertex.array().map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
                graph.names.push((index + self.first_number).to_string());
                places.push(vertex);
                places.len() - 1
            }));
        }
        let mut seen = FxHashSet::default();
        let edges = self.sides.iter().map(|&[a, b]| Edge::between(points[a], points[b]));
        graph.edges = edges.filter(|edge| seen.insert(edge.sorted_ends())).collect();
        let joined = self.vertices.len() - places.len();
        notices.extend((joined > 0).then(|| format!("Joined {} to others at the same place.", count(joined, "point"))));
        notices.extend((self.open_faces > 0).then(|| {
            format!("Only the sides are bars, so {} with over three corners can bend.", count(self.open_faces, "face"))
        }));
        graph.is_in_space = places.iter().any(|place| place.z != 0.0);
        graph.places = Some(places);
        Ok(graph)
    }
}

pub fn read_obj(text: &str, notices: &mut Vec<String>) -> Result<Graph, Error> {
    let mut mesh = Mesh::new(text, 1)?;
    let total = statements(text).filter(|words| words[0] == "v").count();
    let mut unknown = Vec::new();
    for words in statements(text) {
        let (keyword, operands) = (words[0], &words[1..]);
        match keyword {
            "v" => mesh.add_vertex(keyword, operands, operands.len().clamp(2, 3))?,
            "f" | "l" => {
                let corner = |word: &&str| {
                    let number = word.split('/').next().unwrap_or_default();
                    let index = match number.strip_prefix('-') {
                        Some(back) => mesh
                            .vertices
                            .len()
                            .checked_sub(mesh.whole(back)?)
                            .filter(|&index| index < mesh.vertices.len()),
                        None => mesh.whole(number)?.checked_sub(1).filter(|&index| index < total),
                    };
                    index.ok_or_else(|| mesh.missing_vertex(number, total))
                };
                let corners: Vec<usize> = operands.iter().map(corner).collect::<Result<_, _>>()?;
                mesh.add_path(keyword, &corners, keyword == "f")?;
            }
            _ if HARMLESS.contains(&keyword) => {}
            _ => unknown.push(keyword),
        }
    }
    if let Some(first) = unknown.first() {
        let first: String = first.chars().take(20).collect();
        notices.push(format!(
            "Left out {}, such as \"{first}\", that are no vertex, face or line.",
            count(unknown.len(), "statement")
        ));
    }
    mesh.into_graph("OBJ", notices)
}

pub fn read_off(text: &str, notices: &mut Vec<String>) -> Result<Graph, Error> {
    let mut mesh = Mesh::new(text, 0)?;
    let mut lines = statements(text);
    let ended = |what: &str| Error::new(format!("the file ends before {what}")).at_piece(text, &text[text.len()..]);
    let mut head = lines.next().ok_or_else(|| ended("its counts"))?;
    let mut coordinates = 3;
    // The keyword may be missing, or run straight into the counts.
    if let Some((kind, glued)) = head[0].split_once("OFF") {
        if kind.contains('4') || head.contains(&"BINARY") {
            return Err(mesh.fault(head[0], "binary and four-dimensional OFF are not read"));
        }
        head.splice(..1, Some(glued).filter(|glued| !glued.is_empty()));
        if kind.ends_with('n') {
            if head.is_empty() {
                head = lines.next().ok_or_else(|| ended("its dimension"))?;
            }
            let word = head.remove(0);
            coordinates = mesh
                .whole(word)
                .ok()
                .filter(|number| (2..=3).contains(number))
                .ok_or_else(|| mesh.fault(word, "the dimension must be 2 or 3"))?;
        }
        if head.is_empty() {
            head = lines.next().ok_or_else(|| ended("its counts"))?;
        }
    }
    let vertices = mesh.whole(head[0])?;
    let faces =
        mesh.whole(head.get(1).ok_or_else(|| mesh.fault(head[0], "expected the numbers of vertices and faces"))?)?;
    for index in 0..vertices {
        let words = lines.next().ok_or_else(|| ended(&format!("vertex {} of {vertices}", index + 1)))?;
        mesh.add_vertex(words[0], &words, coordinates)?;
    }
    for index in 0..faces {
        let words = lines.next().ok_or_else(|| ended(&format!("face {} of {faces}", index + 1)))?;
        let size = mesh.whole(words[0])?;
        let listed = words[1..]
            .get(..size)
            .ok_or_else(|| mesh.fault(words[0], format!("this face lists fewer than its {size} vertices")))?;
        let corner = |word: &&str| {
            Some(mesh.whole(word)?).filter(|&index| index < vertices).ok_or_else(|| mesh.missing_vertex(word, vertices))
        };
        let corners: Vec<usize> = listed.iter().map(corner).collect::<Result<_, _>>()?;
        if size != 1 {
            mesh.add_path(words[0], &corners, true)?;
        }
    }
    if let Some(words) = lines.next() {
        let cause = format!(
            "there is more here than the {} and {} that are counted",
            count(vertices, "point"),
            count(faces, "face")
        );
        return Err(mesh.fault(words[0], cause));
    }
    mesh.into_graph("OFF", notices)
}
