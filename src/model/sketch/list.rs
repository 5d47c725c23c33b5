//! Items in file order, found by their ids, and tables that say something of each.

use super::id::Id;
use std::borrow::Borrow;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// In place of the position of an id that has no item.
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct List<I, T> {
    ids: Vec<I>,
    items: Vec<T>,
    /// For every id given out so far.
    positions: Vec<u32>,
}

impl<I, T> Default for List<I, T> {
    fn default() -> Self {
        Self { ids: Vec::new(), items: Vec::new(), positions: Vec::new() }
    }
}

impl<I: Id, T> List<I, T> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn ids(&self) -> &[I] {
        &self.ids
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.items.iter()
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub fn with_ids(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.ids.iter().copied().zip(&self.items)
    }

    /// The item's index in the file, unless it has been removed.
    #[inline]
    pub fn find_position(&self, id: I) -> Option<usize> {
        let position = *self.positions.get(id.serial())?;
        (position != ABSENT).then_some(position as usize)
    }

    /// The index in the file of an item that exists.
    #[inline]
    pub fn position(&self, id: I) -> usize {
        self.find_position(id).expect("the id of an item in the list")
    }

    #[inline]
    pub fn get(&self, id: I) -> Option<&T> {
        self.items.get(*self.positions.get(id.serial())? as usize)
    }

    pub fn contains(&self, id: I) -> bool {
        self.get(id).is_some()
    }

    /// The id that [`Self::push`] will give.
    pub fn next_id(&self) -> I {
        I::from_serial(self.positions.len())
    }

    pub fn push(&mut self, item: T) -> I {
        let id = self.next_id();
        self.positions.push(self.items.len() as u32);
        self.ids.push(id);
        self.items.push(item);
        id
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }

    pub fn retain(&mut self, mut keeps: impl FnMut(I, &T) -> bool) {
        let mut kept = 0;
        for position in 0..self.items.len() {
            let id = self.ids[position];
            if keeps(id, &self.items[position]) {
                self.ids.swap(kept, position);
                self.items.swap(kept, position);
                self.positions[id.serial()] = kept as u32;
                kept += 1;
            } else {
                self.positions[id.serial()] = ABSENT;
            }
        }
        self.ids.truncate(kept);
        self.items.truncate(kept);
    }

    /// Makes sure that no id which `other` has given out is given out again here.
    pub fn skip_ids_of(&mut self, other: &Self) {
        let given = self.positions.len().max(other.positions.len());
        self.positions.resize(given, ABSENT);
    }

    /// A table with this value for every item.
    pub fn table<V: Clone>(&self, value: V) -> Table<I, V> {
        Table { values: vec![value; self.positions.len()], key: PhantomData }
    }
}

impl<I: Id, T> Index<I> for List<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.items[self.positions[id.serial()] as usize]
    }
}

impl<I: Id, T> IndexMut<I> for List<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[self.positions[id.serial()] as usize]
    }
}

/// A value for each item of a list. It stays true of those items when others are removed.
#[derive(Clone, Debug)]
pub struct Table<I, V> {
    values: Vec<V>,
    key: PhantomData<I>,
}

impl<I, V> Default for Table<I, V> {
    fn default() -> Self {
        Self { values: Vec::new(), key: PhantomData }
    }
}

impl<I: Id, V> Table<I, V> {
    /// In file order, with the table's first value in place of each item that had been removed.
    pub fn values(&self) -> std::slice::Iter<'_, V> {
        self.values.iter()
    }

    /// Takes the values that a table for another state of the same list has.
    pub fn copy_from(&mut self, other: &Self)
    where
        V: Copy,
    {
        let shared = self.values.len().min(other.values.len());
        self.values[..shared].copy_from_slice(&other.values[..shared]);
    }
}

impl<I: Id, V, K: Borrow<I>> Index<K> for Table<I, V> {
    type Output = V;

    #[inline]
    fn index(&self, id: K) -> &V {
        &self.values[id.borrow().serial()]
    }
}

impl<I: Id, V, K: Borrow<I>> IndexMut<K> for Table<I, V> {
    #[inline]
    fn index_mut(&mut self, id: K) -> &mut V {
        &mut self.values[id.borrow().serial()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::sketch::ObjectId;

    #[test]
    fn a_list_agrees_with_plain_pairs_through_pushes_and_removals() {
        let mut rng = crate::numeric::seeded(1);
        let mut list: List<ObjectId, u32> = List::default();
        let mut pairs: Vec<(ObjectId, u32)> = Vec::new();
        let mut given = Vec::new();
        for item in 0..300 {
            let id = list.push(item);
            assert!(given.iter().all(|&earlier| earlier < id));
            given.push(id);
            pairs.push((id, item));
            if rng.u8(..6) == 0 {
                let divisor = rng.u32(2..9);
                list.retain(|_, item| item % divisor != 1);
                pairs.retain(|(_, item)| item % divisor != 1);
            }
            for &id in &given {
                let position = pairs.iter().position(|pair| pair.0 == id);
                assert_eq!(list.find_position(id), position);
                assert_eq!(list.get(id), position.map(|position| &pairs[position].1));
            }
        }
    }
}
