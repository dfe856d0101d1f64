use super::program::Program;
use microlp::{ComparisonOp, LinearExpr, OptimizationDirection, Problem};

/// microlp's tolerances are absolute, so larger numbers are solved more finely.
const MAGNIFY: f64 = 1e3;

/// The optimal column values, unless microlp fails.
pub(super) fn solve(program: &Program) -> Option<Vec<f64>> {
    let mut lp = Problem::new(OptimizationDirection::Maximize);
    let mut rows = vec![LinearExpr::empty(); program.rhs.len()];
    let variables: Vec<_> = (program.columns.iter())
        .map(|column| {
            let variable = lp.add_var(column.profit * MAGNIFY, (0.0, column.upper * MAGNIFY));
            for (row, coefficient) in column.rows.into_iter().zip(column.coefficients).filter(|entry| entry.1 != 0.0) {
                rows[row as usize].add(variable, coefficient);
            }
            variable
        })
        .collect();
    for (index, (row, rhs)) in rows.into_iter().zip(&program.rhs).enumerate() {
        lp.add_constraint(
            row,
            if index < program.balances { ComparisonOp::Eq } else { ComparisonOp::Le },
            rhs * MAGNIFY,
        );
    }
    let solution = lp.solve().ok()?.into_solution().ok()?;
    Some(variables.into_iter().map(|variable| solution.var_value(variable) / MAGNIFY).collect())
}
