use super::{LinearProgram, PrimalDual, Row, Simplex, Variable};
use crate::math::Generator;
use rand::{RngExt, SeedableRng};

#[test]
fn simplex_finds_the_corner_and_moves_when_a_row_cuts_it_off() {
    let mut program = LinearProgram::default();
    let [x, y] = [3.0, 5.0].map(|profit| program.add_variable(profit, 0.0..=6.0));
    program.add_row(Row::at_most([(x, 3.0), (y, 2.0)], 18.0));
    let solved = Simplex::solve(&program, 1e3).unwrap();
    assert_eq!(solved.values(), [2.0, 6.0]);
    let values = solved.with_row(&Row::at_most([(y, 1.0)], 3.0)).unwrap().values();
    assert!((program.objective(&values) - 27.0).abs() < 1e-9, "{values:?}");
}

#[test]
fn on_random_programs_the_primal_dual_bound_holds_and_closes_on_the_simplex_optimum() {
    for mut random in (0..20).map(Generator::seed_from_u64) {
        let mut program = LinearProgram::default();
        let variables: Vec<Variable> =
            (0..12).map(|_| program.add_variable(random.random_range(-1.0..2.0), -1.0..=3.0)).collect();
        program.add_row(Row::equal(variables.iter().map(|variable| (*variable, 1.0)), 0.0));
        for first in 0..6 {
            let terms = variables[first..first + 5].iter().map(|variable| (*variable, random.random_range(-1.0..2.0)));
            program.add_row(Row::at_most(terms, 2.0));
        }
        let best = program.objective(&Simplex::solve(&program, 1.0).unwrap().values());
        let mut search = PrimalDual::new(&program);
        for _ in 0..200 {
            search.run_round();
            assert!(search.bound() >= best - 1e-9);
        }
        assert!(search.bound() - best < 1e-6 && (program.objective(search.values()) - best).abs() < 1e-6);
    }
}
