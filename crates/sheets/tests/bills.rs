//! Bills of materials, as ERPs write them.

#[allow(dead_code, reason = "each test file uses its own share of these")]
#[path = "common/importing.rs"]
mod importing;

use hedgeplan_import::summary;
use hedgeplan_import::{Contents, Question, Role};
use importing::*;

#[track_caller]
fn links(imported: &Imported) -> String {
    assert_eq!((&imported.preview.obstacle, imported.preview.mapping.contents), (&None, Some(Contents::Bill)));
    let bill = |entry: &hedgeplan_editor::draft::Entry| {
        let parts = Vec::from_iter(entry.components.iter().map(|(name, quantity)| format!("{quantity} {name}")));
        format!("{}: {}", entry.name, parts.join(", "))
    };
    Vec::from_iter(imported.preview.patch.products.iter().map(bill)).join("; ")
}

#[test]
fn the_usual_headings_and_layouts_give_the_same_bill() {
    for text in [
        "Parent item,Component,Qty per\nBike,Tube,3\nBike,Bolt,8\nCart,Bolt,4\n",
        "Child;Assembly;Quantity\nTube;Bike;3\nBolt;Bike;8\nBolt;Cart;4\n",
        "Product,Ingredient,Amount\nBike,Tube,3\n,Bolt,8\nCart,Bolt,4\n",
        "Product,Material,Qty\nBike,Tube,3\nBike,Bolt,8\nCart,Bolt,4\n",
        "Parent,Item,Quantity,Unit cost\nBike,,,\n,Tube,3,2\n,Bolt,8,1\nCart,,,\n,Bolt,4,1\nTotal,,15,\n",
        "Recipe,Ingredient,Qty per 100 kg\nBike,Tube,300\nBike,Bolt,800\nCart,Bolt,400\n",
        "PARENTITEM,CHILDITEM,QTYPER\nBike,Tube,3\nBike,Bolt,8\nCart,Bolt,4\n",
        "Production BOM No.,Line No.,Type,No.,Description,Quantity per,Scrap %\n\
         Bike,10000,Item,Tube,Steel,3,0\nBike,20000,Item,Bolt,M8,8,0\nCart,10000,Item,Bolt,M8,4,0\n",
        "Material,Plant,Base quantity,Item,Component,Component description,Component quantity,Valid from\n\
         Bike,1000,100,0010,Tube,Steel,300,2026-01-01\nBike,1000,100,0020,Bolt,M8,800,2026-01-01\n\
         Cart,1000,10,0010,Bolt,M8,40,2026-01-01\n",
        "Product,Quantity,BoM Lines/Component,BoM Lines/Quantity\nBike,2,Tube,6\n,,Bolt,16\nCart,1,Bolt,4\n",
        "Level,Part number,Description,Qty\n0,Bike,Red,1\n1,Tube,Steel,3\n1,Bolt,M8,8\n0,Cart,Blue,\n1,Bolt,M8,4\n",
    ] {
        assert_eq!(links(&import(text)), "Bike: 3 Tube, 8 Bolt; Cart: 4 Bolt", "{text}");
    }
}

#[test]
fn a_sub_assembly_that_is_listed_under_each_use_counts_once() {
    let lines = [
        ("Bike", 1, 1),
        ("Wheel", 2, 2),
        ("Bolt", 3, 6),
        ("Bolt", 5, 5),
        ("Cart", 1, 1),
        ("Wheel", 4, 4),
        ("Bolt", 3, 12),
    ];
    let expected = "Bike: 2 Wheel, 5 Bolt; Wheel: 3 Bolt; Cart: 4 Wheel";
    for levels in [
        ["0", "1", "2", "1", "0", "1", "2"],
        ["1", "2", "3", "2", "1", "2", "3"],
        ["0", ".1", "..2", "0.1", "0", ".1", "..2"],
        ["1", "1.1", "1.1.1", "1.2", "2", "2.1", "2.1.1"],
    ] {
        let text = |heading: &str, quantity: fn(&(&str, u8, u8)) -> u8| {
            let rows =
                levels.iter().zip(&lines).map(|(level, line)| format!("{level},{},{}\n", line.0, quantity(line)));
            format!("Level,Item,{heading}\n{}", rows.collect::<String>())
        };
        assert_eq!(links(&import(&text("Qty per", |line| line.1))), expected, "{levels:?}");
        assert_eq!(links(&import(&text("Extended qty", |line| line.2))), expected, "{levels:?}");
        import(&text("Qty", |line| line.2)).is_refused("in another quantity");
    }
    // The column of parents may have the top product, or each line's own.
    for [one, other] in [["Bike", "Cart"], ["Wheel", "Wheel"]] {
        let text = format!(
            "Parent,Level,Component,Qty\nBike,1,Wheel,2\n{one},2,Bolt,3\nBike,1,Bolt,5\nCart,1,Wheel,4\n{other},2,Bolt,3\n"
        );
        assert_eq!(links(&import(&text)), expected, "{text}");
    }
}

#[test]
fn a_level_that_leaves_a_parent_in_doubt_refuses_the_file() {
    import("Level,Item,Qty\n0,Bike,1\n2,Bolt,3\n").is_refused("row 3, column A: level \"2\" skips one");
    import("Level,Item,Qty\n0,Bike,1\nx,Wheel,2\n2,Bolt,3\n1,Tube,1\n").is_refused("row 3, column A");
    import("Level,Item,Qty\n1,Tube,1\n1,Wheel,2\n2,Bolt,3\n1,Seat,1\n")
        .is_refused("no line above it has a lower level");
}

#[test]
fn a_bill_that_lacks_a_column_says_which() {
    assert_eq!(import("Component,Qty per\nTube,3\nBolt,8\n").question(), Some(Question::Column(Role::Product)));
    import("Recipe,Ingredient,Qty per batch\nBike,Tube,300\n").is_refused("needs the size of a batch");
}

#[test]
fn scrap_is_added_however_it_is_written() {
    for (heading, cell) in
        [("Scrap %", "10"), ("Scrap", "10%"), ("Scrap", "10"), ("Scrap rate", "0.1"), ("Scrap factor", "1.1")]
    {
        let imported = import(&format!("Parent,Component,Qty,{heading}\nBike,Tube,3,{cell}\nBike,Bolt,8,\n"));
        assert_eq!(links(imported.says("takes 10% more")), "Bike: 3.3 Tube, 8 Bolt");
    }
    assert_eq!(links(&import("Parent,Component,Qty,Scrap (%)\nBike,Tube,100,0.5\n")), "Bike: 100.5 Tube");
}

#[test]
fn repeated_lines_are_summed_unless_they_are_duplicates_or_other_versions() {
    assert_eq!(links(import("Parent,Component,Qty\nBike,Bolt,2\nbike,BOLT,3\n").says("Added 1 line")), "Bike: 5 Bolt");
    let twice = import("Parent,Position,Component,Qty\nBike,10,Bolt,2\nBike,20,Bolt,2\nBike,10,Bolt,2\n");
    assert_eq!(links(twice.says("1 duplicate line: row 4")), "Bike: 4 Bolt");
    let versions = import("Material,Alternative BOM,Component,Qty\nBike,1,Bolt,2\nBike,2,Bolt,3\nCart,2,Bolt,1\n");
    assert_eq!(links(versions.says("first \"Alternative BOM\"")), "Bike: 2 Bolt; Cart: 1 Bolt");
    let dated =
        "Parent,Component,Qty,Valid from\nBike,Bolt,2,2025-01-01\nBike,Bolt,3,2026-01-01\nBike,Bolt,4,2028-01-01\n";
    assert_eq!(links(import(dated).says("not valid on 2027-01-01")), "Bike: 3 Bolt");
    assert_eq!(import_with(&NUMBERED, dated, |_| {}).question(), Some(Question::FirstDay));
}

#[test]
fn units_are_converted_where_that_is_the_same_everywhere() {
    assert_eq!(
        links(&import("Parent,Component,Qty,UoM\nBike,Tube,2,kg\nCart,Tube,300,g\n")),
        "Bike: 2 Tube; Cart: 0.3 Tube"
    );
    import("Parent,Component,Qty,UoM\nBike,Tube,2,kg\nCart,Tube,3,m\n").is_refused("by the m, but in row 2 by the kg");
}

#[test]
fn by_products_and_substitutes_are_not_components() {
    for text in [
        "Parent,Component,Qty\nBike,Tube,3\nBike,Swarf,-1\nBike,Bolt,8\nBike,Dust,-2\nBike,Seat,0\n",
        "Parent,Component,Qty,Type\nBike,Tube,3,Component\nBike,Swarf,1,By-product\nBike,Bolt,8,Component\n",
        "Parent,Component,Qty\nBike,Bike,2\nBike,Tube,-6\nBike,Bolt,-16\nBike,Swarf,1\n",
        "Parent,Component,Qty,Is substitute\nBike,Tube,3,no\nBike,Rod,3,yes\nBike,Bolt,8,\n",
        "Parent,Component,Qty,Substitute\nBike,Tube,3,Rod\nBike,Bolt,8,\n",
        "Parent,Component,Qty,Alternative group\nBike,Tube,3,A\nBike,Rod,3,A\nBike,Bolt,8,\n",
        "Parent,Component,Qty,Active\nBike,Rod,3,0\nBike,Tube,3,1\nBike,Bolt,8,1\n",
        "Parent,Component,Qty,Start date,End date\nBike,Rod,3,,2026-06-30\nBike,Tube,3,2026-07-01,\nBike,Bolt,8,,9999-12-31\n",
    ] {
        assert_eq!(links(&import(text)), "Bike: 3 Tube, 8 Bolt", "{text}");
    }
    let shared = "Parent,Component,Qty,Alternative item group,Usage probability\nBike,Tube,4,A,75\nBike,Rod,4,A,25\n";
    assert_eq!(links(&import(shared)), "Bike: 3 Tube, 1 Rod");
}

#[test]
fn one_bad_line_is_left_out_and_many_refuse_the_file() {
    for (line, cause) in [
        ("Bike,Seat,lots", "row 4, column C"),
        ("Bike,,2", "row 4, column B: the component is missing"),
        (",Seat,2", "row 4, column A: the parent is missing"),
        ("Bike,bike,2", "is its own component"),
    ] {
        let text = |lines: usize| {
            format!(
                "Parent,Component,Qty\nBike,Tube,3\nBike,Bolt,8\n{}Cart,Bolt,4\n",
                format!("{line}\n").repeat(lines)
            )
        };
        assert_eq!(links(import(&text(1)).says(cause)), "Bike: 3 Tube, 8 Bolt; Cart: 4 Bolt");
        import(&text(2)).is_refused(cause);
    }
}

#[test]
fn missing_components_are_added_but_the_bills_of_other_products_are_not() {
    let imported = import("Parent,Component,Qty\nWheel,Spoke,32\nBike,Wheel,2\nBike,Tube,1\nBoat,Sail,1\n");
    let (draft, matching) = imported.preview.apply(&imported.draft, false).unwrap();
    assert_eq!((draft.product_count(), matching.unknown), (6, vec!["Boat".to_owned()]));
    assert_eq!(
        summary::components(&imported.draft, &draft, false),
        [
            "Added as components, with no demand of their own: Wheel, Spoke.",
            "Still in need of a unit cost if bought, or a machine if made: Wheel, Spoke."
        ]
    );
    let again = imported.preview.apply(&draft, false).unwrap().0;
    assert_eq!((again.product_count(), again.line_count()), (6, draft.line_count()));
}

#[test]
fn named_contents_and_columns_are_obeyed() {
    let as_bill = |text: &str| import_with(&MONTHS, text, |said| said.contents = Some(Contents::Bill));
    assert_eq!(links(&as_bill("Bike,Tube,3\nBike,Bolt,8\n")), "Bike: 3 Tube, 8 Bolt");
    assert_eq!(links(&as_bill("Tuote,Osa,Määrä\nBike,Tube,3\n")), "Bike: 3 Tube");
    let text = "Osa,Väri,Tuote,Määrä,Paino\nTube,Red,Bike,3,9\n";
    assert_eq!(as_bill(text).question(), Some(Question::Column(Role::Product)));
    let named = import_with(&MONTHS, text, |said| {
        said.columns = vec![(2, Role::Product.into()), (0, Role::Component.into()), (3, Role::Quantity.into())]
    });
    assert_eq!(links(&named), "Bike: 3 Tube");
}

#[test]
fn other_tables_with_parents_or_levels_are_not_bills() {
    for (text, contents) in [
        ("Date,Parent SKU,Child SKU,Quantity\n2026-01-05,Bikes,Bike,3\n2026-02-05,Bikes,Bike,4\n", Contents::History),
        ("Item,Parent,Qty on hand\nBike,Bikes,3\nCart,Bikes,4\n", Contents::Products),
        ("Component,Purchase price,Min order qty\nTube,3,100\n", Contents::Products),
        ("Item,Level,Margin,Safety stock qty\nBike,0,3,1\n", Contents::Products),
    ] {
        assert_eq!(import(text).preview.mapping.contents, Some(contents), "{text}");
    }
}
