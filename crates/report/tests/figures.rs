use hedgeplan_core::Estimate;
use hedgeplan_report::figures;
use hedgeplan_report::table::{Cell, Table};

#[test]
fn figures_show_only_the_digits_that_their_interval_supports() {
    let shown = |mean, half_width| figures::interval(Estimate { mean, half_width });
    assert_eq!(
        [shown(290_512.3, 304.9), shown(-33.0285, 0.0446), shown(342_000.0, 0.0), shown(0.0, 0.0)],
        ["290,510 ± 300", "-33.029 ± 0.045", "342,000 ± 0", "0 ± 0"].map(String::from)
    );
    assert_eq!(
        [figures::quantity(-0.0), figures::quantity(1234.56), figures::quantity(0.00125)],
        ["0", "1,235", "0.00125"]
    );
    assert_eq!(figures::percent_at_most(0.000_121), "0.013%");
}

#[test]
fn csv_keeps_text_as_text_and_numbers_as_numbers() {
    let rows = ["=1+1", " @x", "a,\"b\""]
        .map(|name| vec![Cell::text(name), Cell::Estimate(Estimate { mean: -1.5, half_width: 0.25 })])
        .into();
    let csv = Table { rows, ..Table::new("", ["+Name", "Profit"]) }.to_csv();
    assert_eq!(
        csv,
        "'+Name,Profit,Profit (95% half-width)\n'=1+1,-1.5,0.25\n' @x,-1.5,0.25\n\"a,\"\"b\"\"\",-1.5,0.25\n"
    );
    let split_elsewhere =
        Table { rows: vec![vec![Cell::text("a;=1"), Cell::Number(2.0)]], ..Table::new("", ["A", "B"]) };
    assert_eq!(split_elsewhere.to_csv(), "\"A\",\"B\"\n\"a;=1\",2\n");
}
