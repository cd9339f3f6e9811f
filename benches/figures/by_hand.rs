//! Hand-coded programs for grammars that have none in `floor.rs` or `values.rs`, in the same style.

use crate::floor::NONE;
use crate::values::Disk;

/// An edge of `tests/jobs/directory.hrg`.
#[derive(Clone, Copy)]
pub enum Entry {
    Root(u32),
    Dir(u32),
    File(u32),
    Child(u32, u32),
}

impl From<Disk> for Entry {
    fn from(edge: Disk) -> Self {
        match edge {
            Disk::Root(x) => Self::Root(x),
            Disk::Dir(x) => Self::Dir(x),
            Disk::File(x, _) => Self::File(x),
            Disk::Holds(x, y) => Self::Child(x, y),
        }
    }
}

pub fn is_directory(nodes: usize, edges: &[Entry]) -> bool {
    const FILE: u32 = 0;
    const DIR: u32 = 1;
    let mut at = vec![[NONE; 2]; nodes];
    let mut next = vec![NONE; edges.len()];
    let mut root = NONE;
    for (index, edge) in edges.iter().enumerate().rev() {
        match *edge {
            Entry::Root(x) => root = x,
            Entry::Dir(x) => at[x as usize][0] = DIR,
            Entry::File(x) => at[x as usize][0] = FILE,
            Entry::Child(x, _) => next[index] = std::mem::replace(&mut at[x as usize][1], index as u32),
        }
    }
    let Some([DIR, mut edge]) = at.get_mut(root as usize).map(|root| std::mem::replace(root, [NONE; 2])) else {
        return false;
    };
    let mut stack = Vec::new();
    let mut visited = 1;
    loop {
        while edge == NONE {
            let Some(sibling) = stack.pop() else { return visited == nodes && 2 * visited == edges.len() };
            edge = sibling;
        }
        let Entry::Child(_, child) = edges[edge as usize] else { return false };
        edge = next[edge as usize];
        visited += 1;
        match std::mem::replace(&mut at[child as usize], [NONE; 2]) {
            [FILE, _] => {}
            [DIR, first] => stack.push(std::mem::replace(&mut edge, first)),
            _ => return false,
        }
    }
}

/// An edge of `tests/jobs/mixed_children.hrg`.
#[derive(Clone, Copy)]
pub enum Page {
    Root(u32),
    Attribute(u32, u32),
    Text(u32, u32),
    Element(u32, u32),
}

pub fn is_page(nodes: usize, edges: &[Page]) -> bool {
    let mut first = vec![NONE; nodes];
    let mut next = vec![NONE; edges.len()];
    let mut root = NONE;
    for (index, edge) in edges.iter().enumerate().rev() {
        match *edge {
            Page::Root(x) => root = x,
            Page::Attribute(x, _) | Page::Text(x, _) | Page::Element(x, _) => {
                next[index] = std::mem::replace(&mut first[x as usize], index as u32);
            }
        }
    }
    let Some(mut edge) = first.get(root as usize).copied() else { return false };
    let mut seen = vec![false; nodes];
    let mut stack = Vec::new();
    let mut visited = 1;
    seen[root as usize] = true;
    loop {
        while edge == NONE {
            let Some(sibling) = stack.pop() else { return visited == nodes && visited == edges.len() };
            edge = sibling;
        }
        let found = edges[edge as usize];
        let (Page::Attribute(_, child) | Page::Text(_, child) | Page::Element(_, child)) = found else { return false };
        if std::mem::replace(&mut seen[child as usize], true) {
            return false;
        }
        visited += 1;
        edge = next[edge as usize];
        if let Page::Element(..) = found {
            stack.push(std::mem::replace(&mut edge, first[child as usize]));
        }
    }
}

/// An edge of a list of digits.
#[derive(Clone, Copy)]
pub enum List {
    Head(u32),
    Next(u32, u32, u64),
}

/// What a digit makes of the value of the rest, so that the value can only be built on the way back.
pub fn prepend(digit: u64, rest: u64) -> u64 {
    rest.wrapping_mul(31).wrapping_add(digit)
}

pub fn list_value(nodes: usize, edges: &[List]) -> Option<u64> {
    let mut at = vec![NONE; nodes];
    let mut node = NONE;
    for (index, edge) in edges.iter().enumerate() {
        match *edge {
            List::Head(x) => node = x,
            List::Next(x, ..) => at[x as usize] = index as u32,
        }
    }
    let mut digits = Vec::new();
    while let Some(&List::Next(_, next, digit)) =
        edges.get(std::mem::replace(at.get_mut(node as usize)?, NONE) as usize)
    {
        digits.push(digit);
        node = next;
    }
    let is_whole = digits.len() + 1 == nodes && nodes == edges.len();
    is_whole.then(|| digits.iter().rfold(0, |rest, &digit| prepend(digit, rest)))
}
