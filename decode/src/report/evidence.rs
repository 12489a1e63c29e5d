//! The LV5230BG's writes above 16h. Beside the picture that a working product showed, they give
//! away the layout of its frame memory.

use std::collections::BTreeMap;

use crate::screen::Screen;

#[derive(Debug, Default)]
pub struct Evidence {
    latest: BTreeMap<u8, u8>,
    writes: u64,
}

impl Evidence {
    pub fn note(&mut self, register: u8, value: u8) {
        self.latest.insert(register, value);
        self.writes += 1;
    }

    pub fn print(&self, screen: &mut Screen<'_>) {
        if self.writes == 0 {
            return;
        }
        writeln!(
            screen,
            "\nLV5230BG writes above 16h, the evidence for its frame layout"
        );
        let (writes, registers) = (self.writes, self.latest.len());
        writeln!(
            screen,
            "  Writes: {writes}. Registers: {registers}. The last value of each:"
        );
        let mut run: Vec<(u8, u8)> = Vec::new();
        for (&register, &value) in &self.latest {
            let follows = run.last().is_some_and(|&(last, _)| last + 1 == register);
            if !follows || register % 16 == 0 {
                print_run(screen, &std::mem::take(&mut run));
            }
            run.push((register, value));
        }
        print_run(screen, &run);
    }
}

fn print_run(screen: &mut Screen<'_>, run: &[(u8, u8)]) {
    match run {
        [] => return,
        [(only, _)] => write!(screen, "  {only:02X}h:    "),
        [(first, _), .., (last, _)] => write!(screen, "  {first:02X}h–{last:02X}h:"),
    }
    run.iter()
        .for_each(|(_, value)| write!(screen, " {value:02x}"));
    writeln!(screen);
}
