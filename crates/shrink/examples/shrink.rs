//! Rewrites the wasm files named as arguments. It is an example rather than a binary so that
//! `cargo install --git` finds only the `hedgeplan` command.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for path in std::env::args().skip(1) {
        std::fs::write(&path, hedgeplan_shrink::shrink(&std::fs::read(&path)?)?)?;
    }
    Ok(())
}
