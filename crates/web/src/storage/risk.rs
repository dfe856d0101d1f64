//! Whether a reload would lose work. The crash banner asks, so this is kept outside the reactive system.

use std::cell::Cell;

thread_local! {
    static HAS_UNSAVED_EDIT: Cell<bool> = const { Cell::new(false) };
    static HAS_UNKEPT_SAVE: Cell<bool> = const { Cell::new(false) };
}

pub fn note_edit() {
    HAS_UNSAVED_EDIT.set(true);
}

pub(super) fn note_save() {
    HAS_UNSAVED_EDIT.set(false);
}

pub(super) fn note_whether_saves_are_kept(are_kept: bool) {
    HAS_UNKEPT_SAVE.set(!are_kept);
}

pub fn is_all_work_kept() -> bool {
    !HAS_UNSAVED_EDIT.get() && !HAS_UNKEPT_SAVE.get()
}
