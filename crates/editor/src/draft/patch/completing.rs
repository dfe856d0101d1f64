//! What a plant needs once all of its tables are in, and none of them says.

use crate::draft::cells::{Draft, Figure, Kind, Line, Mention, Record, STAND_IN_NAME};
use crate::names::{folded, some_names};
use hedgeplan_core::scenario::Owner;
use std::collections::HashSet;
use std::sync::Arc;

impl Draft {
    /// Adds products with these names and labels, and with no demand.
    pub fn add_listed(&mut self, products: Vec<Vec<(Figure, String)>>) {
        let record = |cells: Vec<(Figure, String)>| {
            let blank = Record::default().with(Figure::Kind, Kind::None.title());
            Arc::new(cells.into_iter().fold(blank, |record, (figure, text)| record.with(figure, text)))
        };
        self.products.extend(products.into_iter().map(record));
    }

    /// Removes the products with these folded names, but for those that another still needs. Returns the ones that stay.
    pub fn retire(&mut self, names: &HashSet<String>) -> Vec<String> {
        let bills = self.bills();
        let is_named = |product: usize| names.contains(&folded(self.name(Owner::Product(product))));
        let mut stays = Vec::from_iter((0..bills.len()).map(|product| !is_named(product)));
        let mut waiting = Vec::from_iter((0..bills.len()).filter(|product| stays[*product]));
        let mut needed = Vec::new();
        while let Some(parent) = waiting.pop() {
            for &(component, _) in &bills[parent] {
                if !std::mem::replace(&mut stays[component], true) {
                    needed.push(self.name(Owner::Product(component)).to_owned());
                    waiting.push(component);
                }
            }
        }
        self.retain_products(&stays);
        needed
    }

    /// In one pass, since an item master may list thousands that are not planned.
    fn retain_products(&mut self, stays: &[bool]) {
        if stays.iter().all(|stays| *stays) {
            return;
        }
        let mut count = 0..;
        let positions = Vec::from_iter(stays.iter().map(|stays| stays.then(|| count.next()).flatten()));
        let moved = |mention: &Mention| match mention {
            Mention::Product(product) => positions[*product].map(Mention::Product),
            typed => Some(typed.clone()),
        };
        let line = |line: &Arc<Line>| {
            Some(Arc::new(Line {
                parent: moved(&line.parent)?,
                component: moved(&line.component)?,
                quantity: line.quantity.clone(),
            }))
        };
        self.bill = self.bill.iter().filter_map(line).collect();
        let mut stays = stays.iter();
        self.products.retain(|_| stays.next() == Some(&true));
    }

    /// Makes what can be made valid without inventing a figure, and says how. `is_new` is given a product's name.
    pub fn complete(&mut self, is_new: impl Fn(&str) -> bool) -> Vec<String> {
        self.plant_mut().switch(Figure::Imported, true);
        let idle = self.drop_idle(is_new);
        let bills = self.bills();
        let used: HashSet<usize> = bills.iter().flatten().map(|(component, _)| *component).collect();
        let mut assembled = Vec::new();
        let mut on_stand_in = Vec::new();
        for (product, bill) in bills.iter().enumerate() {
            let name = self.name(Owner::Product(product)).to_owned();
            if !self.has_machine(product) && !self.needs_no_machine(product) {
                if !bill.is_empty() {
                    self.put_in_product(product, Figure::UnitCost, "0");
                    assembled.push(name);
                } else if !used.contains(&product) {
                    let machine = self.stand_in_or_new();
                    self.put_in_product(product, Figure::Usage(machine), "1");
                    on_stand_in.push(name);
                }
            }
            // Firm orders, even of nothing, make a product valid that has no demand and goes into nothing.
            if used.is_empty() && !self.is_sold(product) {
                self.put_in_product(product, Figure::FirmOrders, "0");
            }
        }
        let told = [
            ("Left out, since nothing sells, uses, makes or prices them", idle),
            ("Made of their components on no machine, so that no capacity limits them", assembled),
            (&*format!("Made on \"{STAND_IN_NAME}\" until a routing says where"), on_stand_in),
        ];
        told.iter()
            .filter(|(_, names)| !names.is_empty())
            .map(|(what, names)| format!("{what}: {}.", some_names(names)))
            .collect()
    }

    /// Where nothing at all is sold yet, any of them may be.
    fn drop_idle(&mut self, is_new: impl Fn(&str) -> bool) -> Vec<String> {
        if !(0..self.products.len()).any(|product| self.is_sold(product)) {
            return Vec::new();
        }
        let mut stays = self.are_made();
        self.bills().iter().flatten().for_each(|(component, _)| stays[*component] = true);
        for (product, stays) in stays.iter_mut().enumerate() {
            *stays |=
                !is_new(self.name(Owner::Product(product))) || self.is_sold(product) || self.needs_no_machine(product);
        }
        let idle = (0..stays.len()).filter(|product| !stays[*product]);
        let names = idle.map(|product| self.name(Owner::Product(product)).to_owned()).collect();
        self.retain_products(&stays);
        names
    }

    fn stand_in_or_new(&mut self) -> usize {
        self.stand_in().unwrap_or_else(|| {
            self.machines.push(Arc::new(Record::default().with(Figure::Name, STAND_IN_NAME)));
            self.machines.len() - 1
        })
    }

    fn put_in_product(&mut self, product: usize, figure: Figure, text: &str) {
        Arc::make_mut(&mut self.products[product]).put(figure, vec![text.into()]);
    }

    /// Leaves a row that is the same as it is, so that an undo step costs only what changed.
    pub fn put_row(&mut self, product: usize, figure: Figure, row: Vec<String>) {
        if self.products[product].row(figure) != row {
            Arc::make_mut(&mut self.products[product]).put(figure, row);
        }
    }
}
