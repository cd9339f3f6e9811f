//! The items that a root reaches, children first, with the cycles among them grouped (Tarjan's algorithm).

use alloc::{vec, vec::Vec};

use super::packed::{Item, Packed};

pub(super) struct Order {
    items: Vec<u32>,
    /// Where each group ends in `items`, and whether it is a cycle.
    groups: Vec<(u32, bool)>,
}

/// A strongly connected component.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub members: &'a [u32],
    pub cyclic: bool,
}

impl<'a> Group<'a> {
    pub fn items(self) -> impl Iterator<Item = usize> + use<'a> {
        self.members.iter().map(|&item| item as usize)
    }
}

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

impl Order {
    pub fn new(packed: &Packed, root: Item) -> Self {
        let mut order = Self { items: Vec::new(), groups: Vec::new() };
        // For an open item, the lowest height in `open` that it is known to reach.
        let mut low = vec![UNSEEN; packed.len()];
        let mut open = vec![root.0];
        let children = |item| packed.alternatives(item).flat_map(|(_, pieces)| pieces).filter_map(|p| p.index());
        let root = root.0 as usize;
        low[root] = 1;
        let mut path = vec![(root, 1, false, children(root))];
        while let Some((item, height, cyclic, rest)) = path.last_mut() {
            let item = *item;
            if let Some(child) = rest.find(|&child| low[child] != DONE) {
                if low[child] == UNSEEN {
                    open.push(child as u32);
                    low[child] = open.len() as u32;
                    path.push((child, low[child], false, children(child)));
                } else {
                    low[item] = low[item].min(low[child]);
                    *cyclic = true;
                }
                continue;
            }
            let height = *height;
            let cyclic = *cyclic;
            path.pop();
            if low[item] == height {
                for member in open.drain(height as usize - 1..).rev() {
                    low[member as usize] = DONE;
                    order.items.push(member);
                }
                order.groups.push((order.items.len() as u32, cyclic));
            } else if let Some((parent, _, cyclic, _)) = path.last_mut() {
                low[*parent] = low[*parent].min(low[item]);
                *cyclic = true;
            }
        }
        order
    }

    pub fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        self.groups.iter().scan(0, |start, &(end, cyclic)| {
            let members = &self.items[core::mem::replace(start, end as usize)..end as usize];
            Some(Group { members, cyclic })
        })
    }
}
