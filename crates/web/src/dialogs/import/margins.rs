//! The offer to take margins from a file's prices.

use crate::state::{Shared, app};
use crate::widgets::Dropdown;
use hedgeplan_import::{Mapping, MarginRule, Preview, Prices};
use leptos::prelude::*;

/// Only a starting point: the preview shows what it makes of a price, and nothing is imported unseen.
const FIRST_SHARE: &str = "30%";

fn options(prices: Option<&Prices>) -> Vec<(String, String)> {
    let price = prices.map_or("the price".to_owned(), |prices| format!("\"{}\"", prices.price));
    let less_cost = prices.and_then(|prices| Some(("cost", format!("{price} less \"{}\"", prices.cost.as_ref()?))));
    let options = [("", "Take none".to_owned()), ("share", format!("A share of {price}"))].into_iter().chain(less_cost);
    options.map(|(value, text)| (value.to_owned(), text)).collect()
}

#[component]
pub fn MarginOffer(preview: Signal<Option<Shared<Preview>>>, said: RwSignal<Mapping>) -> impl IntoView {
    let notation = app().notation;
    let prices = Memo::new(move |_| preview.get()?.prices.clone());
    let rule = Memo::new(move |_| match said.read().margins {
        None => "",
        Some(MarginRule::ShareOfPrice(_)) => "share",
        Some(_) => "cost",
    });
    let (typed, is_valid) = (StoredValue::new(FIRST_SHARE.to_owned()), RwSignal::new(true));
    let choose = Callback::new(move |rule: String| {
        is_valid.set(true);
        said.update(|said| {
            said.margins = match rule.as_str() {
                "share" => MarginRule::share(&notation.translate(&typed.get_value())),
                "cost" => Some(MarginRule::PriceLessCost),
                _ => None,
            }
        })
    });
    // On leaving the field, since each change reads the whole file again.
    let set_share = move |event| {
        let text = event_target_value(&event);
        if MarginRule::share(&notation.translate(&text)).is_some() {
            typed.set_value(text);
            choose.run("share".into());
        } else {
            is_valid.set(false);
        }
    };
    view! {
        <Show when=move || prices.read().is_some() || !rule.get().is_empty()>
            <div class="row top compact tool">
                <Dropdown
                    label="Margins from the file's prices"
                    options=Signal::derive(move || options(prices.read().as_ref()))
                    value=Signal::derive(move || rule.get().to_owned())
                    on_change=choose
                />
                <Show when=move || rule.get() == "share">
                    <label class="field">
                        <span>"Share that is margin"</span>
                        <input aria-label="Share that is margin" size="8" aria-invalid=move || (!is_valid.get()).then_some("true") value=typed.get_value() on:change=set_share />
                        <small class="problem" role="alert">
                            {move || (!is_valid.get()).then(|| format!("Enter above 0% and at most 100%. Until then it stays {}.", typed.get_value()))}
                        </small>
                    </label>
                </Show>
            </div>
        </Show>
    }
}
