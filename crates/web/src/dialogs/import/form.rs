//! One table's mapping in the dialog: what the reader made of it, and what the user has said.

use crate::state::Shared;
use hedgeplan_import::{Mapping, Preview, Question};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Form {
    pub preview: Signal<Option<Shared<Preview>>>,
    pub said: RwSignal<Mapping>,
    /// All that the reader has asked so far. A field stays where it was asked, so that its answer can be seen and changed.
    asked: Memo<Vec<Question>>,
}

/// One field answers both.
fn as_field(question: Question) -> Question {
    match question {
        Question::PeriodLength => Question::Bucket,
        other => other,
    }
}

fn questions(preview: &Preview) -> impl Iterator<Item = Question> {
    let blocking = preview.obstacle.as_ref().and_then(|obstacle| obstacle.question);
    blocking.into_iter().chain(preview.offers.iter().copied()).map(as_field)
}

impl Form {
    pub fn new(preview: Signal<Option<Shared<Preview>>>, said: RwSignal<Mapping>) -> Self {
        let asked = Memo::new(move |earlier: Option<&Vec<Question>>| {
            let mut asked = earlier.cloned().unwrap_or_default();
            for question in preview.get().iter().flat_map(|preview| questions(preview)) {
                asked.extend((!asked.contains(&question)).then_some(question));
            }
            asked
        });
        Self { preview, said, asked }
    }

    /// Whether the reader asks this now, or offers to be told.
    pub fn asks(self, question: Question) -> bool {
        self.preview.get().is_some_and(|preview| questions(&preview).any(|open| open == question))
    }

    pub fn asked(self) -> Vec<Question> {
        self.asked.get()
    }
}
