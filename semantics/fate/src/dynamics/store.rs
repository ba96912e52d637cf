//! The memory, and the record of what has left it.

use super::value::{Cell, Pointer, Value};
use stepwright_kernel::{Map, Span};

/// The owner of the global variables.
pub(super) const GLOBALS: u64 = 0;

#[derive(Clone, Default)]
pub(crate) struct Store {
    pub cells: Map<Cell, Value>,
    /// Kept only for an owner that a pointer may outlive.
    deaths: Map<u64, Death>,
    last_owner: u64,
}

/// When and where a context ended, or an allocation was freed.
#[derive(Clone, Copy)]
pub(crate) struct Death {
    pub step: u64,
    pub span: Span,
}

impl Store {
    pub fn new_owner(&mut self) -> u64 {
        self.last_owner += 1;
        self.last_owner
    }

    pub fn load(&self, pointer: &Pointer) -> Option<&Value> {
        pointer.path.iter().try_fold(self.cells.get(&pointer.cell)?, |whole, index| whole.part(*index))
    }

    /// A cell is made if it is not there. A part of one is only replaced.
    pub fn write(&mut self, pointer: &Pointer, value: Value) {
        if pointer.path.is_empty() {
            self.cells.insert(pointer.cell, value);
        } else if let Some(cell) = self.cells.get_mut(&pointer.cell)
            && let Some(place) = pointer.path.iter().try_fold(cell, |whole, index| whole.part_mut(*index))
        {
            *place = value;
        }
    }

    pub fn owned_by(&self, owner: u64) -> impl Iterator<Item = (&Cell, &Value)> {
        self.cells.range(Cell { owner, variable: 0 }..=Cell { owner, variable: usize::MAX })
    }

    pub fn release(&mut self, owner: u64, death: Option<Death>) {
        let cells: Vec<Cell> = self.owned_by(owner).map(|(cell, _)| *cell).collect();
        cells.iter().for_each(|cell| drop(self.cells.remove(cell)));
        self.deaths.extend(death.map(|death| (owner, death)));
    }

    pub fn death(&self, pointer: &Pointer) -> Option<Death> {
        self.deaths.get(&pointer.cell.owner).copied()
    }
}
