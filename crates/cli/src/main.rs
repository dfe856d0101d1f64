//! The `hedgeplan` command.

mod arguments;
mod histories;
mod input;
mod load;
mod reading;
mod solve;
mod spreadsheets;
mod studies;
mod terminal;
mod threads;
mod unfinished;

use arguments::{Cli, Command, Source};
use clap::Parser;
use hedgeplan_core::scenario::Actual;
use hedgeplan_formats::{json, link};
use std::io::{ErrorKind, Write};
use std::process::ExitCode;
use threads::Threads;

fn main() -> ExitCode {
    let cli = Cli::parse();
    // Output is written only once it is whole, so a failure leaves standard output empty.
    match run(cli.command, Threads::new(cli.threads)).map(|output| std::io::stdout().write_all(output.as_bytes())) {
        Ok(Err(error)) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write the output: {error}");
            ExitCode::FAILURE
        }
        Ok(_) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {}", terminal::printable(&message));
            ExitCode::from(2)
        }
    }
}

fn run(command: Command, threads: Threads) -> Result<String, String> {
    match command {
        Command::Solve(arguments) => solve::run(&arguments, threads),
        Command::Link { source, .. } => share(&source),
        Command::Rolling { source, periods, methods, format } => {
            studies::rolling(&source, periods, &methods, format, threads)
        }
        Command::Tradeoff { source, ratios, study } => studies::tradeoff(&source, &ratios, &study, threads),
        Command::Grid { seed, study } => studies::grid(seed, &study, threads),
        Command::WrongForecast(arguments) => studies::wrong_forecast(arguments, threads),
        Command::Samples { source, format } => studies::samples(&source, format, threads),
        Command::Tour { source, format } => studies::tour(&source, format, threads),
        Command::Lots { source, product, format } => studies::lots(&source, product, format, threads),
        Command::Capacity { source, machine, format } => studies::capacity(&source, machine, format, threads),
        Command::ClosePeriod { source, made, sold } => close_period(&source, &made, &sold),
        Command::Fit(arguments) => spreadsheets::fit(&arguments),
        Command::Forecast(arguments) => histories::forecast(&arguments),
        Command::Replay(arguments) => histories::replay(&arguments, threads),
        Command::Import(arguments) => spreadsheets::import(&arguments),
        Command::Load(arguments) => load::run(&arguments),
        Command::Convert { source, output } if output == "-" => Ok(json::write(&source.valid_scenario()?)),
        Command::Convert { source, output } => {
            input::write_scenario(&output, &source.valid_scenario()?).map(|()| String::new())
        }
        Command::Paper => studies::paper(threads),
    }
}

fn share(source: &Source) -> Result<String, String> {
    let fragment = link::write(&source.valid_scenario()?, "");
    if fragment.len() > link::LONGEST_SAFE_LINK {
        eprintln!(
            "note: this link has {} characters; mail and chat may cut it, so consider sending the file",
            fragment.len()
        );
    }
    Ok(fragment + "\n")
}

fn close_period(source: &Source, made: &[f64], sold: &[f64]) -> Result<String, String> {
    let scenario = source.valid_scenario()?;
    let products = scenario.products.len();
    if let Some((flag, values)) =
        [("--made", made), ("--sold", sold)].into_iter().find(|(_, values)| values.len() != products)
    {
        return Err(format!("{flag} has {} values, but the scenario has {products} products", values.len()));
    }
    let actuals: Vec<Actual> = made.iter().zip(sold).map(|(made, sold)| Actual { made: *made, sold: *sold }).collect();
    let next = scenario.close_period(&actuals).map_err(|faults| source.blame(faults))?;
    if let Some(table) = hedgeplan_report::forecasts::last_closed(&next) {
        eprint!("{}", terminal::render(&table));
    }
    source.validate(&next).map(|_| json::write(&next))
}
