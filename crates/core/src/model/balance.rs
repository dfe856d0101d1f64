//! The stock balance: what one period does to one product. Every simulation in the crate goes through it.
//!
//! ```text
//! delivered = min(stock + arrivals, backlog + demand)
//! stock'    = stock + arrivals - delivered
//! backlog'  = backlog + demand - delivered, or 0 where unmet demand is lost
//! profit    = margin * delivered - holding * stock' - backorder * backlog'
//! ```
//!
//! The gradient kernel and the forecast's linear program must state it in their own forms, and are tested against this one.

use crate::math::Amount;

/// What becomes of demand that stock cannot meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unmet {
    Lost,
    Backordered,
}

/// What a product carries from one period to the next. At most one of the two is above zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inventory<A = f64> {
    pub stock: A,
    pub backlog: A,
}

/// What a period did.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flows<A = f64> {
    /// To waiting orders first, then to this period's.
    pub delivered: A,
    /// This period's demand that was met in it.
    pub on_time: A,
    /// The rest of this period's demand.
    pub short: A,
    pub closing: Inventory<A>,
}

/// One period's money for each unit delivered, left in stock, and left waiting.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rates<A = f64> {
    pub margin: A,
    pub holding: A,
    pub backorder: A,
}

impl<A: Amount> Inventory<A> {
    /// From the net position: stock, or waiting orders as a negative number.
    pub fn at(position: f64) -> Self {
        Self { stock: A::splat(position.max(0.0)), backlog: A::splat((-position).max(0.0)) }
    }

    pub fn position(self) -> A {
        self.stock - self.backlog
    }

    /// Supply arrives, waiting orders are served, and then this period's demand.
    #[inline(always)]
    pub fn meet(self, arrivals: A, demand: A, unmet: Unmet) -> Flows<A> {
        let (available, zero) = (self.stock + arrivals, A::splat(0.0));
        let waits = unmet == Unmet::Backordered;
        let wanted = if waits { demand + self.backlog } else { demand };
        let delivered = available.least(wanted);
        let unserved = wanted - delivered;
        Flows {
            delivered,
            on_time: if waits { (delivered - self.backlog).greatest(zero) } else { delivered },
            short: if waits { unserved.least(demand) } else { unserved },
            closing: Self { stock: available - delivered, backlog: if waits { unserved } else { zero } },
        }
    }
}

impl Inventory {
    /// Every period of one path, starting from this inventory.
    pub fn run_path(self, arrivals: &[f64], demand: &[f64], unmet: Unmet) -> impl Iterator<Item = Flows> {
        arrivals.iter().zip(demand).scan(self, move |inventory, (&arrivals, &demand)| {
            let flows = inventory.meet(arrivals, demand, unmet);
            *inventory = flows.closing;
            Some(flows)
        })
    }
}

impl<A: Amount> Rates<A> {
    /// Margin less holding and backorder costs.
    #[inline(always)]
    pub fn profit(&self, flows: &Flows<A>, unmet: Unmet) -> A {
        let before_backorders = self.margin * flows.delivered - self.holding * flows.closing.stock;
        match unmet {
            Unmet::Lost => before_backorders,
            Unmet::Backordered => before_backorders - self.backorder * flows.closing.backlog,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Delivered, on time, short, and the closing position, for each period of one path.
    fn worked(opening: f64, unmet: Unmet) -> Vec<[f64; 4]> {
        let path = Inventory::at(opening).run_path(&[10.0, 3.0, 20.0], &[16.0, 5.0, 4.0], unmet);
        path.map(|flows| [flows.delivered, flows.on_time, flows.short, flows.closing.position()]).collect()
    }

    #[test]
    fn lost_demand_is_forgotten() {
        assert_eq!(worked(2.0, Unmet::Lost), [[12.0, 12.0, 4.0, 0.0], [3.0, 3.0, 2.0, 0.0], [4.0, 4.0, 0.0, 16.0]]);
    }

    #[test]
    fn waiting_orders_are_served_first_and_late() {
        let expected = [[10.0, 8.0, 8.0, -8.0], [3.0, 0.0, 5.0, -10.0], [14.0, 4.0, 0.0, 6.0]];
        assert_eq!(worked(-2.0, Unmet::Backordered), expected);
    }
}
