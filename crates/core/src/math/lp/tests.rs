use super::{LinearProgram, PrimalDual, Row, Scale, Simplex, Variable};
use crate::math::Generator;
use rand::{RngExt, SeedableRng};

#[test]
fn simplex_finds_the_corner_and_moves_when_a_row_cuts_it_off() {
    let mut program = LinearProgram::default();
    let [x, y] = [3.0, 5.0].map(|profit| program.add_variable(Scale::ONE, profit, 0.0..=6.0));
    program.add_row(Row::at_most([(x, 3.0), (y, 2.0)], 18.0));
    let solved = Simplex::solve(&program, 1e3).unwrap();
    assert!((program.objective(&solved.values()) - 36.0).abs() < 1e-9);
    let values = solved.with_row(Row::at_most([(y, 1.0)], 3.0)).unwrap().values();
    assert!((program.objective(&values) - 27.0).abs() < 1e-9, "{values:?}");
}

#[test]
fn on_random_programs_the_primal_dual_method_closes_on_the_simplex_optimum() {
    for mut random in (0..20).map(Generator::seed_from_u64) {
        let mut program = LinearProgram::default();
        let variables: Vec<Variable> =
            (0..12).map(|_| program.add_variable(Scale::ONE, random.random_range(-1.0..2.0), -1.0..=3.0)).collect();
        program.add_row(Row::equal(variables.iter().map(|variable| (*variable, 1.0)), 0.0));
        for first in 0..6 {
            let terms = variables[first..first + 5].iter().map(|variable| (*variable, random.random_range(-1.0..2.0)));
            program.add_row(Row::at_most(terms, 2.0));
        }
        let best = program.objective(&Simplex::solve(&program, 1.0).unwrap().values());
        let mut search = PrimalDual::new(&program);
        (0..200).for_each(|_| search.run_round());
        assert!((program.objective(search.values()) - best).abs() < 1e-6);
        assert!(program.excess(search.values()).iter().all(|excess| *excess < 1e-6));
    }
}

#[test]
fn the_nearest_point_moves_only_what_it_must() {
    let mut program = LinearProgram::default();
    let [x, y, z] = [1.0, 1.0, 2.0].map(|cost| program.add_variable(Scale::ONE, -cost, 0.0..=9.0));
    program.add_row(Row::equal([x, y, z].map(|variable| (variable, 1.0)), 10.0));
    program.add_row(Row::at_most([(x, 1.0)], 4.0));
    let values = Simplex::nearest(&program, &[5.0, 2.0, 3.0], 1.0).unwrap();
    assert!(values.iter().zip([4.0, 3.0, 3.0]).all(|(value, nearest)| (value - nearest).abs() < 1e-9), "{values:?}");
}
