//! Figures that are missing, or that are valid but look like a slip of units or columns.

use crate::draft::cells::{Draft, Figure, Record, parents_first};
use crate::names::some_names;
use crate::numbers::parse_quickly;
use hedgeplan_report::figures::fixed;

/// Minutes taken for hours, or a day's capacity for a week's, are off by 60 and by 5. Real plants are seldom off by 2.
const MOST_LOAD: f64 = 2.0;
const LEAST_LOAD: f64 = 0.05;
/// Grams taken for kilograms give a thousand times the need.
const MOST_HORIZONS_OF_STOCK: f64 = 100.0;

impl Draft {
    /// Each as a sentence. It works on a draft that is not valid yet.
    pub fn doubts(&self) -> Vec<String> {
        let bills = self.bills();
        let needs = self.needs(&bills);
        let costs = self.charged_costs();
        let periods = self.periods.len() as f64;
        let products = |cause: &str, test: &dyn Fn(usize, &Record) -> bool| {
            let doubtful = self.products.iter().enumerate().filter(|(index, record)| test(*index, record));
            let names = Vec::from_iter(doubtful.map(|(_, record)| record.text(Figure::Name, 0).to_owned()));
            (!names.is_empty()).then(|| format!("{cause}: {}.", some_names(&names)))
        };
        let is_wanted = |record: &Record| demand(record) > 0.0;
        let number = |record: &Record, figure: Figure| record.number(figure).unwrap_or(0.0);
        let of_products = [
            products("No cost and no machine, so there is no plan yet", &|index, _| {
                !self.has_machine(index) && !self.needs_no_machine(index)
            }),
            products("Sold, but with no margin, so that each counts as 1", &|_, record| {
                is_wanted(record) && record.is_blank(Figure::Margin)
            }),
            products("Cost more to make or buy than they earn, so none will be planned", &|index, record| {
                is_wanted(record) && record.number(Figure::Margin).unwrap_or(1.0) < costs[index]
            }),
            products("Pay a unit cost on top of their components, which it must not include", &|index, record| {
                !bills[index].is_empty() && number(record, Figure::UnitCost) > 0.0
            }),
            products("Take longer to arrive than the whole plan lasts", &|index, record| {
                needs[index] > 0.0 && number(record, Figure::LeadTime) >= periods
            }),
            products("Have over a hundred times the stock that the plan needs", &|index, record| {
                needs[index] >= 1.0 && number(record, Figure::Stock) > MOST_HORIZONS_OF_STOCK * periods * needs[index]
            }),
        ];
        let has_demand = needs.iter().any(|need| *need > 0.0);
        let no_demand = (!has_demand).then(|| "No product has a forecast or an order yet.".to_owned());
        no_demand
            .into_iter()
            .chain(self.doubts_of_machines(&needs, has_demand))
            .chain(of_products.into_iter().flatten())
            .collect()
    }

    /// By product: what must be started in an average period, for customers and for other products.
    fn needs(&self, bills: &[Vec<(usize, f64)>]) -> Vec<f64> {
        let mut needs = Vec::from_iter(self.products.iter().map(|record| demand(record)));
        for parent in parents_first(bills) {
            needs[parent] /= self.products[parent].yield_share();
            bills[parent].iter().for_each(|(component, quantity)| needs[*component] += quantity * needs[parent]);
        }
        needs
    }

    fn doubts_of_machines(&self, needs: &[f64], has_demand: bool) -> Vec<String> {
        let mut work = vec![0.0; self.machines.len()];
        for (record, need) in self.products.iter().zip(needs) {
            for (step, machine) in record.routes() {
                let alternatives = record.routes().filter(|route| route.0 == step).count() as f64;
                let usage = self.read_usage(record.text(Figure::usage(step, machine), 0), machine).unwrap_or(0.0);
                work[machine] += need * usage / alternatives;
            }
        }
        let mut lacking = Vec::new();
        let mut doubts = Vec::new();
        for (machine, work) in self.machines.iter().zip(work) {
            let name = machine.text(Figure::Name, 0);
            let Some(capacity) = average(machine.row(Figure::Capacity)) else {
                lacking.push(name.to_owned());
                continue;
            };
            if capacity == 0.0 {
                doubts.extend((work > 0.0).then(|| format!("\"{name}\" has work, but a capacity of 0.")));
            } else if has_demand && !(LEAST_LOAD..=MOST_LOAD).contains(&(work / capacity)) {
                let hint =
                    if work == 0.0 { "Nothing in demand uses it" } else { "Check the units of its capacity and times" };
                doubts.push(format!("Demand would load \"{name}\" to {}%. {hint}.", fixed(100.0 * work / capacity, 0)));
            }
        }
        let lacking =
            (!lacking.is_empty()).then(|| format!("No capacity, so there is no plan yet: {}.", some_names(&lacking)));
        lacking.into_iter().chain(doubts).collect()
    }
}

/// A blank period counts as 0.
fn average(row: &[String]) -> Option<f64> {
    (!row.is_empty()).then(|| row.iter().filter_map(|text| parse_quickly(text)).sum::<f64>() / row.len() as f64)
}

fn demand(record: &Record) -> f64 {
    record.mean_demand().unwrap_or(0.0).max(average(record.row(Figure::FirmOrders)).unwrap_or(0.0))
}
