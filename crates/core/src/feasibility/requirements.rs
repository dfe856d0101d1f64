//! Material requirements planning (MRP): from the top down, start what is needed as late as it can be. No start is
//! moved in time for lack of capacity.

use super::sharing::share_out;
use crate::model::{Plan, Plant, Product, Unmet};

/// A lack that is this share of what has been needed is only the rounding of sums.
const NEGLIGIBLE_LACK: f64 = 1e-13;

/// The locked starts and what they need, on machines that have room. As far as it can, that is a part of `guide`.
pub(super) fn lock_requirements(plant: &Plant, guide: Option<&Plan>) -> Plan {
    let mut plan = requirements(plant, guide, false);
    share_out(plant, &mut plan);
    plan
}

/// What the locks need, and the forecast where it earns a margin, on the lightest routes.
pub(crate) fn forecast_requirements(plant: &Plant) -> Plan {
    requirements(plant, None, true)
}

fn requirements(plant: &Plant, guide: Option<&Plan>, serves_forecast: bool) -> Plan {
    let periods = plant.horizon();
    let mut plan = guide.cloned().unwrap_or_else(|| Plan::idle(plant));
    let mut taken = vec![vec![0.0; periods]; plant.products.len()];
    for i in plant.bottom_up().into_iter().rev() {
        let product = &plant.products[i];
        let starts = net_starts(product, &taken[i], plan.production(i), serves_forecast);
        for (t, start) in starts.into_iter().enumerate() {
            plan.resize_start(plant, i, t, start);
            for component in &product.sourcing.components {
                taken[component.product][t] += component.quantity * start;
            }
        }
    }
    plan
}

/// Each lack is met from the latest of the `guided` starts that are left. The rest goes on the latest run that the guide
/// has, so as to open no new one, or else on the latest start that is free.
fn net_starts(product: &Product, taken: &[f64], mut guided: Vec<f64>, serves_forecast: bool) -> Vec<f64> {
    let Product { sourcing, lots, .. } = product;
    let pipeline = sourcing.pipeline();
    let mut starts = Vec::from_iter((0..taken.len()).map(|t| sourcing.lock_in(t).unwrap_or(0.0)));
    let mut stock = if serves_forecast { -product.opening_inventory::<f64>().backlog } else { 0.0 };
    let mut needed = 0.0;
    let mut latest_free = None;
    let mut latest_guided = None;
    let mut with_guided_left = Vec::new();
    for (t, taken) in taken.iter().enumerate() {
        let wanted = taken + if serves_forecast && product.margin[t] > 0.0 { product.forecast(t) } else { 0.0 };
        needed += wanted;
        stock += product.given_in(t) + pipeline.arrival(t, &starts) - wanted;
        let own_start = pipeline.start_for(t).filter(|start| product.is_free(*start));
        let own_guided = own_start.filter(|start| guided[*start] > 0.0);
        with_guided_left.extend(own_guided);
        latest_guided = own_guided.or(latest_guided);
        latest_free = own_start.or(latest_free);
        while stock < -NEGLIGIBLE_LACK * needed
            && let Some(start) = with_guided_left.last().copied().or(latest_guided).or(latest_free)
        {
            let lack = -stock / pipeline.yield_share;
            let is_guided = guided[start] > 0.0;
            let more =
                lots.round_up(starts[start] + if is_guided { lack.min(guided[start]) } else { lack }) - starts[start];
            starts[start] += more;
            stock += more * pipeline.yield_share;
            guided[start] -= more;
            if !is_guided {
                break;
            } else if guided[start] <= 0.0 || more <= 0.0 {
                guided[start] = 0.0;
                with_guided_left.pop();
            }
        }
        if product.unmet() == Unmet::Lost {
            stock = stock.max(-NEGLIGIBLE_LACK * needed);
        }
    }
    starts
}
