//! The registers' names, as the datasheets have them. Where a datasheet names only the fields of a
//! register, these are listed from the highest bit down.

use lv52xx_sim::Model;

/// Where the available text of the LV5230BG's datasheet ends.
pub const LAST_KNOWN_MATRIX_REGISTER: u8 = 0x16;

const MATRIX: [&str; 14] = [
    "CTRL1", "CTRL2", "DOTMODE", "AUTOPAGE", "SCCON1", "SCON2", "FADECON", "ROWSW", "COLSW1",
    "COLSW2", "COLSW3", "DFCON1", "DFCON2", "MAXDUTY",
];

/// `None` for a register that the datasheet does not describe.
pub fn name(model: Model, register: u8) -> Option<String> {
    use Model::{Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
    let color = |nth: u8| ['R', 'G', 'B'][usize::from(nth % 3)];
    let color_from = |first: u8| color(register - first);
    let output_from = |first: u8| format!("{}{}", color_from(first), (register - first) / 3 + 1);
    let bits = |first, leds, field| format!("{0}{leds}{field}–{0}1{field}", color_from(first));
    Some(match (model, register) {
        (Lv5235v, 0x00) => "PWM, MAS".to_owned(),
        (Lv5235v, 0x01) => "FOUT, FIN".to_owned(),
        (Lv5235v, 0x02..=0x04) => format!("{}LED", color_from(0x02)),
        (Lv5235v, 0x05..=0x07) => {
            let led = 2 * (register - 0x05) + 1;
            format!("B{}ON–R{led}ON", led + 1)
        }
        (Lv5235v, 0x08) => "(all zeros)".to_owned(),
        (Lv5235v, 0x09..=0x0E) => {
            let (color, led) = (color((register - 0x09) / 2), (register - 0x09) % 2 + 1);
            let field = |led| format!("{color}{led}PON");
            [led + 4, led + 2, led].map(field).join(", ")
        }
        (Lv5235v, 0x0F..=0x11) => bits(0x0F, 6, "FD"),
        (Lv5235v, 0x12..=0x14) => bits(0x12, 6, "CM"),
        (Lv5235v, 0x15..=0x26) => output_from(0x15) + "PWM",

        (Lv5237ja, 0x00) => "PWM".to_owned(),
        (Lv5237ja, 0x01..=0x03) => format!("{}, {}LED", bits(0x01, 3, "OUT"), color_from(0x01)),
        (Lv5237ja, 0x04..=0x0C) => output_from(0x04) + "PWM",

        (Lv5239ta, 0x00) => "PWM, RLED".to_owned(),
        (Lv5239ta, 0x01..=0x02) => format!("{}LED", color_from(0x00)),
        (Lv5239ta, 0x03..=0x05) => bits(0x03, 8, "OUT"),
        (Lv5239ta, 0x06..=0x1D) => output_from(0x06) + "PWM",

        (Lv52511mn, 0x00..=0x02) => format!("LED{} Current", color_from(0x00)),
        (Lv52511mn, 0x03..=0x05) => format!("PWM SEL LED{}", color_from(0x03)),
        (Lv52511mn, 0x06..=0x1D) => format!("LED{} Duty", output_from(0x06)),
        (Lv52511mn, 0x20..=0x26) => format!("Group{} Duty", register - 0x1F),

        (Lv5230bg, 0x00..=0x0D) => MATRIX[usize::from(register)].to_owned(),
        (Lv5230bg, 0x10..=0x16) => format!("PWMDUTY{}", register - 0x0F),

        _ => return None,
    })
}

/// Whether a write is evidence of the LV5230BG's frame layout.
pub fn is_beyond_matrix_datasheet(model: Model, register: u8) -> bool {
    model == Model::Lv5230bg && register > LAST_KNOWN_MATRIX_REGISTER
}
