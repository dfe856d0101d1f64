pub fn markdown(_: &hedgeplan_core::study::Findings) -> String {
    String::new()
}
