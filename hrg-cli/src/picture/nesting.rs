//! The levels of a panel: what lies directly in each group, and the levels that each link passes.

use super::model::{Link, Panel};

/// The panel itself, or the inside of a group. A level has a higher number than those around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Level(pub usize);

impl Level {
    pub const OUTERMOST: Level = Level(0);

    pub fn inside(group: Option<usize>) -> Level {
        Level(group.map_or(0, |group| group + 1))
    }

    pub fn group(self) -> Option<usize> {
        self.0.checked_sub(1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Member {
    Shape(usize),
    Group(usize),
}

impl Member {
    /// The level that it lies on.
    pub fn level(self, panel: &Panel) -> Level {
        Level::inside(match self {
            Member::Shape(shape) => panel.shapes[shape].group,
            Member::Group(group) => panel.groups[group].parent,
        })
    }
}

/// The members of each level, in the order of their first shapes. A group without a shape is left out.
pub fn members(panel: &Panel) -> Vec<Vec<Member>> {
    let mut members = vec![Vec::new(); panel.groups.len() + 1];
    for shape in 0..panel.shapes.len() {
        let mut next = Some(Member::Shape(shape));
        while let Some(member) = next {
            let level = member.level(panel);
            next = level.group().filter(|_| members[level.0].is_empty()).map(Member::Group);
            members[level.0].push(member);
        }
    }
    members
}

/// For each end of a link: its shape, and then the groups around that, up to the level that holds both ends.
pub fn climbs(panel: &Panel, link: &Link) -> [Vec<Member>; 2] {
    let mut climbs = [link.from, link.to].map(|shape| vec![Member::Shape(shape)]);
    loop {
        let [source, target] = [0, 1].map(|end| climbs[end][climbs[end].len() - 1].level(panel).0);
        if source == target {
            return climbs;
        }
        // The level with the higher number cannot lie around the other.
        climbs[usize::from(target > source)].extend(Level(source.max(target)).group().map(Member::Group));
    }
}
