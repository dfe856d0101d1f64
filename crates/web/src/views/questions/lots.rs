//! "What do lots cost me?"

use crate::csv;
use crate::state::{Shared, app};
use crate::views::report::{ReportMemo, with_report};
use crate::widgets::{DataTable, Dropdown, Section, button, run_when_ready};
use hedgeplan_core::study::Study;
use hedgeplan_report::lots;
use leptos::prelude::*;

#[component]
pub fn Lots() -> impl IntoView {
    with_report(|report| {
        let has_lots = move || report.get().plant.has_lots();
        let none = || view! { <Section title="What do lots cost me?"><p>"Nothing: this plant has no set-ups, minimum lots or multiples."</p></Section> };
        view! { <Show when=has_lots fallback=none><EasedRules report /></Show> }.into_any()
    })
}

#[component]
fn EasedRules(report: ReportMemo) -> impl IntoView {
    let (app, chosen) = (app(), app().param("eased", ""));
    let options = Signal::derive(move || {
        let report = report.get();
        let products = report.plant.products.iter().enumerate().filter(|(_, product)| !product.lots.is_none());
        let own = products.map(|(k, product)| (k.to_string(), product.name.clone()));
        Vec::from_iter([(String::new(), "All products".to_owned())].into_iter().chain(own))
    });
    let product = Memo::new(move |_| {
        let has_lots = |k: &usize| report.get().plant.products.get(*k).is_some_and(|own| !own.lots.is_none());
        chosen.get().parse().ok().filter(has_lots)
    });
    let study = move || {
        let report = report.get();
        Some(match product.get() {
            Some(product) => Study::by_lot_rule_of(&report.plant, &report.recommended().solution.plan, product),
            None => Study::by_lot_rule(report.plant.clone()),
        })
    };
    let (run, bar) = run_when_ready("study", move || app.is_small(), study);
    let table = Signal::derive(move || {
        Shared::new(lots::eased_rules(&run.answer.get().map(|rows| rows.to_vec()).unwrap_or_default()))
    });
    let value = Signal::derive(move || product.get().map(|k| k.to_string()).unwrap_or_default());
    view! {
        <Section title="What do lots cost me?" lead=lots::HOW_RULES_ARE_COSTED>
            <div class="row">
                <Dropdown label="Ease the rules of" options value on_change=Callback::new(move |value| chosen.set(value)) />
                {bar}
            </div>
            <Show when=move || !table.get().rows.is_empty()>
                <DataTable table />
                <p class="muted">{move || product.get().map(|_| "Only this product, and those linked to it by components, are planned again and counted.")}</p>
                <div class="row">{button("Download as CSV", "quiet", move || csv::download("What lots cost", &table.get()))}</div>
            </Show>
        </Section>
    }
}
