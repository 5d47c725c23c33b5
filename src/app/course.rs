//! Lessons in order and in chapters: those built in, or a teacher's folder.

use super::lessons;
use crate::api::Marking;
use crate::api::marking::{entries, name_of};
use crate::editor::Document;
use crate::formats::{Error, Format, OpenOptions};
use crate::model::sketch::Sketch;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

pub enum Lesson {
    BuiltIn(usize),
    /// It is read whenever it is opened, so that what was saved since is seen.
    File(PathBuf),
}

pub struct Chapter {
    pub title: String,
    pub lessons: Range<usize>,
}

pub struct Marks {
    pub exercise: Arc<Sketch>,
    /// With an answer for each lesson.
    pub marking: Marking,
}

#[derive(Default)]
pub struct Course {
    pub chapters: Vec<Chapter>,
    pub lessons: Vec<Lesson>,
    /// If they are answers to an exercise.
    pub marks: Option<Marks>,
}

/// One lesson of a course.
#[derive(Clone)]
pub struct Page {
    pub course: Arc<Course>,
    pub index: usize,
}

pub static BUILT_IN: LazyLock<Arc<Course>> = LazyLock::new(|| {
    let mut course = Course::default();
    for (title, files) in lessons::CHAPTERS {
        let first = course.lessons.len();
        course.add_chapter((*title).into(), (first..first + files.len()).map(Lesson::BuiltIn));
    }
    Arc::new(course)
});

impl Lesson {
    pub fn open(&self) -> Result<(Document, Vec<String>), Error> {
        match self {
            Self::BuiltIn(index) => {
                let sketch = &lessons::ALL[*index];
                Ok((Document::new(sketch.clone(), &sketch.title), Vec::new()))
            }
            Self::File(path) => Document::open(path, OpenOptions::default()),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::BuiltIn(index) => lessons::ALL[*index].title.clone(),
            Self::File(path) => name_of(path),
        }
    }
}

impl Course {
    fn add_chapter(&mut self, title: String, lessons: impl Iterator<Item = Lesson>) {
        let first = self.lessons.len();
        self.lessons.extend(lessons);
        if self.lessons.len() > first {
            self.chapters.push(Chapter { title, lessons: first..self.lessons.len() });
        }
    }

    pub fn of_answers(exercise: Arc<Sketch>, marking: Marking) -> Self {
        let mut course = Self::default();
        course.add_chapter("Answers".into(), marking.answers.iter().map(|answer| Lesson::File(answer.path.clone())));
        Self { marks: Some(Marks { exercise, marking }), ..course }
    }

    /// The folder's sketches by name, and then a chapter for each folder in it.
    pub fn from_folder(folder: &Path) -> Result<Self, Error> {
        let whole = std::path::absolute(folder).unwrap_or_else(|_| folder.into());
        let inner = entries(&whole)?.into_iter().filter(|path| path.is_dir());
        let mut course = Self::default();
        for chapter in [whole.clone()].into_iter().chain(inner) {
            let is_sketch = |path: &PathBuf| Format::of(path) == Some(Format::Native) && !path.is_dir();
            course.add_chapter(name_of(&chapter), entries(&chapter)?.into_iter().filter(is_sketch).map(Lesson::File));
        }
        if course.lessons.is_empty() {
            return Err(Error::new(format!("{}: the folder holds no .ron sketch", folder.display())));
        }
        Ok(course)
    }
}

impl Page {
    pub fn built_in(index: usize) -> Self {
        Self { course: BUILT_IN.clone(), index }
    }

    pub fn lesson(&self) -> &Lesson {
        &self.course.lessons[self.index]
    }

    /// After the last comes the first.
    pub fn turned(&self, by: isize) -> Self {
        let index = (self.index as isize + by).rem_euclid(self.course.lessons.len() as isize);
        Self { course: self.course.clone(), index: index as usize }
    }
}
