//! Dense indices, which mean something only within one system.

use std::ops::{Index, IndexMut};

/// An object's place in a [`System`](super::System). It indexes that system's poses, and any table made for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    #[inline(always)]
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Lets a slice or a vector be indexed by a node, or like a map by a reference to one.
macro_rules! index_by {
    ($key:ty, $table:ty) => {
        impl<T> Index<$key> for $table {
            type Output = T;

            #[inline(always)]
            fn index(&self, node: $key) -> &T {
                &self[node.index()]
            }
        }

        impl<T> IndexMut<$key> for $table {
            #[inline(always)]
            fn index_mut(&mut self, node: $key) -> &mut T {
                &mut self[node.index()]
            }
        }
    };
}

index_by!(Node, [T]);
index_by!(Node, Vec<T>);
index_by!(&Node, [T]);
index_by!(&Node, Vec<T>);
