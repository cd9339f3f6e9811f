//! The attributes of a graph's elements, as linked lists that share their tails.
//!
//! Each text and each list is stored once. So an element holds one number, defaults cost nothing for each element that
//! has them, and what depends only on the attributes is worked out once for each list.

use hashbrown::HashMap;
use hrg_runtime::names::Interner;
use hrg_runtime::text::patterns::LABEL;

/// A name or a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextId(u32);

/// Stands for [`LABEL`], which is so common that it is not stored.
const LABEL_ID: TextId = TextId(u32::MAX);

/// An attribute with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Setting {
    name: TextId,
    value: TextId,
}

/// A list of settings, the latest first. It hides earlier ones of the same name. The default is the empty list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct List(u32);

impl List {
    /// Its number, which is below [`Attributes::list_count`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    setting: Setting,
    rest: List,
    /// The label of the list that begins here.
    label: Option<TextId>,
}

#[derive(Clone, Debug, Default)]
pub struct Attributes {
    texts: Interner,
    /// The first cell of each list but the empty one.
    cells: Vec<Cell>,
    lists: HashMap<(Setting, List), List>,
    /// For a text, the list that has nothing but that label, once it was asked for.
    label_lists: Vec<Option<List>>,
    /// The one that was asked for last, with its text. Files tend to list the edges of a label together.
    last_label: Option<(TextId, List)>,
}

impl Attributes {
    #[inline]
    pub fn name(&mut self, name: &str) -> TextId {
        if name == LABEL { LABEL_ID } else { TextId(self.texts.intern(name)) }
    }

    #[inline]
    pub fn value(&mut self, name: TextId, value: &str) -> Setting {
        Setting { name, value: TextId(self.texts.intern(value)) }
    }

    #[inline]
    pub fn setting(&mut self, name: &str, value: &str) -> Setting {
        let name = self.name(name);
        self.value(name, value)
    }

    /// The list with one more setting.
    #[inline]
    pub fn push(&mut self, rest: List, setting: Setting) -> List {
        *self.lists.entry((setting, rest)).or_insert_with(|| {
            let earlier = rest.index().checked_sub(1).and_then(|index| self.cells[index].label);
            let label = if setting.name == LABEL_ID { Some(setting.value) } else { earlier };
            self.cells.push(Cell { setting, rest, label });
            List(self.cells.len() as u32)
        })
    }

    /// The list with one more attribute.
    #[inline]
    pub fn with(&mut self, rest: List, name: &str, value: &str) -> List {
        let setting = self.setting(name, value);
        self.push(rest, setting)
    }

    /// The list with nothing but this label.
    #[inline(always)]
    pub fn only_label(&mut self, label: &str) -> List {
        if let Some((text, list)) = self.last_label
            && self.texts.names().has_at(text.0 as usize, label)
        {
            return list;
        }
        let setting = self.value(LABEL_ID, label);
        let list = self.label_list(setting);
        self.last_label = Some((setting.value, list));
        list
    }

    fn label_list(&mut self, setting: Setting) -> List {
        let text = setting.value.0 as usize;
        if let Some(&Some(list)) = self.label_lists.get(text) {
            return list;
        }
        let list = self.push(List::default(), setting);
        self.label_lists.resize(self.label_lists.len().max(text + 1), None);
        *self.label_lists[text].insert(list)
    }

    /// As [`push`](Self::push), but it drops what the setting hides, so that a list that is set over and over stays
    /// short. Also gives the length of the list, which is what this costs.
    pub fn replace(&mut self, list: List, setting: Setting) -> (List, usize) {
        let kept: Vec<Setting> = self.settings(list).filter(|other| other.name != setting.name).collect();
        let rest = kept.iter().rev().fold(List::default(), |rest, &other| self.push(rest, other));
        (self.push(rest, setting), kept.len() + 1)
    }

    pub fn list_count(&self) -> usize {
        self.cells.len() + 1
    }

    /// The settings of a list, the latest first.
    pub fn settings(&self, list: List) -> impl Iterator<Item = Setting> {
        std::iter::successors(self.cell(list), |cell| self.cell(cell.rest)).map(|cell| cell.setting)
    }

    /// A list and each of its tails but the empty one, with the name and the value that it begins with.
    pub fn tails(&self, mut list: List) -> impl Iterator<Item = (List, [&str; 2])> {
        std::iter::from_fn(move || {
            let &Cell { setting, rest, .. } = self.cell(list)?;
            Some((std::mem::replace(&mut list, rest), [setting.name, setting.value].map(|id| self.text(id))))
        })
    }

    #[inline]
    pub fn label(&self, list: List) -> Option<&str> {
        Some(self.text(self.cell(list)?.label?))
    }

    #[inline]
    fn cell(&self, list: List) -> Option<&Cell> {
        self.cells.get(list.index().checked_sub(1)?)
    }

    #[inline]
    fn text(&self, id: TextId) -> &str {
        self.texts.names().get(id.0 as usize).unwrap_or(LABEL)
    }
}
