//! The light that the frames leave behind.

use std::collections::BTreeSet;
use std::time::Duration;

use lv52xx_sim::{Chip, Model, Sim, Style};

use super::paragraph;
use crate::board::Board;
use crate::screen::Screen;

/// Longer than the slowest fade, which is the LV5235V's 8.2 s.
const SETTLING: Duration = Duration::from_secs(10);

pub fn print(screen: &mut Screen<'_>, sim: &Sim, board: &Board, written: &BTreeSet<u8>) {
    if board.chips.is_empty() {
        return writeln!(
            screen,
            "\nLight\n  Give --chip to see registers, strap numbers and light."
        );
    }
    writeln!(
        screen,
        "\nLight at the end, simulated from reset values at the start"
    );
    let chips = board.chips.iter();
    let shown: Vec<_> = chips
        .filter(|(address, fitted)| written.contains(address) || fitted.is_named_by_address)
        .collect();
    if shown.is_empty() {
        writeln!(screen, "  No chip took a write.");
    }
    let in_color = screen.shows_color();
    let at_end: Vec<_> = shown
        .iter()
        .map(|(_, it)| describe(&it.chip, in_color))
        .collect();
    sim.advance(SETTLING);
    for ((address, fitted), at_end) in shown.into_iter().zip(at_end) {
        writeln!(screen, "  Address {address:02X}h, {fitted}");
        if !written.contains(address) {
            writeln!(screen, "    It took no write.");
            continue;
        }
        at_end
            .lines()
            .for_each(|line| writeln!(screen, "    {line}"));
        let settled = describe(&fitted.chip, in_color);
        if settled != at_end {
            writeln!(
                screen,
                "    It is still changing, and after {SETTLING:?} more shows:"
            );
            settled
                .lines()
                .for_each(|line| writeln!(screen, "    {line}"));
        }
        for remark in remarks(&fitted.chip) {
            paragraph(screen, "    ", remark);
        }
    }
}

fn describe(chip: &Chip, in_color: bool) -> String {
    let mut lines = vec![chip.draw(Style::Plain)];
    lines.extend(in_color.then(|| chip.draw(Style::TrueColor)));
    if let Some(matrix) = chip.matrix() {
        let [one, two] = matrix.ledo().map(|is_on| if is_on { "on" } else { "off" });
        lines.push(format!("LEDO1 is {one}, and LEDO2 is {two}."));
        return lines.join("\n");
    }
    let outputs = chip.outputs();
    let current = |(first, color): (usize, &str)| {
        let currents = outputs.iter().skip(first).step_by(3);
        let microamps = currents.map(|output| output.current_ua).fold(0.0, f64::max);
        (microamps > 0.0).then(|| format!("{color} {:.1} mA", microamps / 1e3))
    };
    let colors = ["red", "green", "blue"].into_iter().enumerate();
    lines.push(
        match colors.filter_map(current).collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => "All outputs are dark.".to_owned(),
            currents => format!("With the datasheet's resistor: {currents}."),
        },
    );
    lines.join("\n")
}

/// The settings that keep a chip dark in spite of its picture or its duties.
fn remarks(chip: &Chip) -> Vec<&'static str> {
    let registers = chip.registers();
    let is_clear = |first: usize, last: usize| registers[first..=last].iter().all(|&it| it == 0);
    let remarks = match chip.id().model {
        Model::Lv5235v => vec![(
            is_clear(0x05, 0x07),
            "No xxON bit is set, so no duty shows.",
        )],
        Model::Lv5230bg => vec![
            (
                true,
                "The dots are placed by the presumed frame layout, which is a guess.",
            ),
            (
                registers[0x00] & 0x80 == 0,
                "STBY is 0, so it is in standby.",
            ),
            (
                registers[0x00] & 0x10 == 0,
                "MSWEN is 0, so it is dark while GPI is low, as here.",
            ),
            (
                registers[0x01] & 0x80 != 0,
                "LEDOFF is 1, so the dots are blanked.",
            ),
            (is_clear(0x0D, 0x0D), "MAXDUTY is 0, so the dots are dark."),
            (
                is_clear(0x10, 0x16),
                "Every PWMDUTY is 0, so the dots are dark.",
            ),
        ],
        _ => Vec::new(),
    };
    let applying = remarks.into_iter().filter(|&(applies, _)| applies);
    applying.map(|(_, remark)| remark).collect()
}
