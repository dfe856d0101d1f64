//! Comparing names as people do.

/// Trimmed and in lower case, for Latin, Greek and Cyrillic letters. Unicode's full table would add 7 kB to the page.
pub fn folded(name: &str) -> String {
    let step = |letter: char| match letter {
        'A'..='Z' | 'À'..='Ö' | 'Ø'..='Þ' | 'Α'..='Ρ' | 'Σ'..='Ϋ' | 'А'..='Я' => 32,
        'Ѐ'..='Џ' => 80,
        'Ā'..='Į' | 'Ĳ'..='Ķ' | 'Ŋ'..='Ŷ' | 'Ș'..='Ț' => 1 - u32::from(letter) % 2,
        'Ĺ'..='Ň' | 'Ź'..='Ž' => u32::from(letter) % 2,
        _ => 0,
    };
    name.trim().chars().map(|letter| char::from_u32(u32::from(letter) + step(letter)).unwrap_or(letter)).collect()
}

#[test]
fn folding_agrees_with_unicode_wherever_it_acts() {
    for letter in ('!'..'\u{600}').map(String::from).filter(|letter| !letter.trim().is_empty()) {
        assert!([&letter, &letter.to_lowercase()].contains(&&folded(&letter)), "{letter}");
    }
    assert_eq!(folded(" GRÖßE ŁÓDŹ Ёж "), "größe łódź ёж");
}
