//! Cuts a panel into one layered drawing, a *floor*, for each of its levels.
//!
//! On the floor around it a group is one large shape. A link that crosses its border is cut there into *legs*, which
//! meet at a *port*: a point on the first or the last layer of the group's own floor.

use std::collections::{HashMap, HashSet};

use super::layout::{self, Span};
use super::model::Panel;
use super::nesting::{self, Member};

/// What takes room on a floor.
#[derive(Clone, Copy)]
pub enum Item {
    Title,
    Member(Member),
    Port,
}

#[derive(Default)]
pub struct Floor {
    /// Each with its layer.
    pub items: Vec<(usize, Item)>,
    pub legs: Vec<Leg>,
}

/// The part of a link that lies on one floor.
pub struct Leg {
    pub link: usize,
    /// How many legs of the link come before it.
    pub nth: usize,
    /// Its source and its target, as positions in the floor's items.
    pub ends: [usize; 2],
    /// For an end that is a group, the position of the port in the items of that group's floor.
    pub ports: [Option<usize>; 2],
    /// Whether this floor holds both shapes of the link. That leg carries the label.
    pub is_middle: bool,
}

/// The floors by the numbers of their levels. A loop has no legs.
pub fn floors(panel: &Panel) -> Vec<Floor> {
    let links = panel.links.iter().enumerate().filter(|(_, link)| link.from != link.to);
    let climbs: Vec<_> = links.map(|(number, link)| (number, nesting::climbs(panel, link))).collect();
    let mut floors = Vec::new();
    let mut positions = HashMap::new();
    for (level, members) in members_entered_first(panel, &climbs).into_iter().enumerate() {
        let title = (level > 0).then_some(Item::Title);
        positions.extend(members.iter().copied().zip(usize::from(title.is_some())..));
        let items = title.into_iter().chain(members.into_iter().map(Item::Member));
        floors.push(Floor { items: items.map(|item| (0, item)).collect(), legs: Vec::new() });
    }

    let tops = |climb: &[Vec<Member>; 2]| [0, 1].map(|end| climb[end][climb[end].len() - 1]);
    let mut spans: Vec<Vec<Span>> = floors.iter().map(|_| Vec::new()).collect();
    for [from, to] in climbs.iter().map(|(_, climb)| tops(climb)) {
        spans[from.level(panel).0].push(Span { from: positions[&from], to: positions[&to], label: None });
    }
    let last_layers: Vec<usize> = floors.iter_mut().zip(&spans).map(|(floor, spans)| floor.stack(spans)).collect();

    for (link, climb) in &climbs {
        let [from, to] = tops(climb);
        let middle = from.level(panel).0;
        let ends = [positions[&from], positions[&to]];
        let is_forward = floors[middle].items[ends[0]].0 < floors[middle].items[ends[1]].0;
        let before_middle = climb[0].len() - 1;
        let ports = [0, 1].map(|end| {
            let is_at_last_layer = is_forward == (end == 0);
            let mut inner_port = None;
            for (height, member) in climb[end][..climb[end].len() - 1].iter().enumerate() {
                let level = member.level(panel).0;
                let floor = &mut floors[level];
                let port = floor.items.len();
                floor.items.push((if is_at_last_layer { last_layers[level] } else { 0 }, Item::Port));
                let nth = if end == 0 { height } else { before_middle + climb[1].len() - 1 - height };
                let mut leg = Leg { link: *link, nth, ends: [port; 2], ports: [None; 2], is_middle: false };
                leg.ends[end] = positions[member];
                leg.ports[end] = inner_port.replace(port);
                floor.legs.push(leg);
            }
            inner_port
        });
        floors[middle].legs.push(Leg { link: *link, nth: before_middle, ends, ports, is_middle: true });
    }
    floors
}

/// A cycle is opened at its first member, which should be where links come in from outside.
fn members_entered_first(panel: &Panel, climbs: &[(usize, [Vec<Member>; 2])]) -> Vec<Vec<Member>> {
    let entered = climbs.iter().flat_map(|(_, [_, target])| &target[..target.len() - 1]);
    let entered: HashSet<&Member> = entered.collect();
    let mut levels = nesting::members(panel);
    levels.iter_mut().for_each(|members| members.sort_by_key(|member| !entered.contains(member)));
    levels
}

impl Floor {
    /// Puts the members on every other layer, which leaves room for labels, and gives the layer after them all.
    /// In a group, the first layer is kept for the title and for ports.
    fn stack(&mut self, spans: &[Span]) -> usize {
        let first = usize::from(matches!(self.items.first(), Some((_, Item::Title))));
        let ranks = layout::ranks(self.items.len(), spans);
        for ((layer, _), rank) in self.items.iter_mut().zip(ranks).skip(first) {
            *layer = first + 2 * rank;
        }
        self.items.iter().map(|(layer, _)| layer + 1).max().unwrap_or(0)
    }
}
