//! Walls, lit by literal register writes.

use embedded_hal::i2c::I2c as _;
use lv52xx_sim::{Chip, I2c, Model, Part, Protocol, Sim, Style, Wall};

/// LV52511MNs at 40h and up, at their highest current: 696 V / 29 kΩ = 24 mA.
fn bench(count: u8) -> (Vec<Chip>, I2c) {
    let wires = Sim::new().wires(Protocol::I2c);
    let part = |straps| Part::new(Model::Lv52511mn, straps).resistor_ohms(29_000);
    let chips = Vec::from_iter((0..count).map(|straps| wires.attach(part(straps)).unwrap()));
    let mut i2c = wires.i2c(400_000);
    for straps in 0..count {
        i2c.write(0x40 + straps, &[0x00, 31, 31, 31]).unwrap();
    }
    (chips, i2c)
}

fn set(i2c: &mut I2c, led: u8, [r, g, b]: [u8; 3]) {
    let register = 0x06 + 3 * (led % 8);
    i2c.write(0x40 + led / 8, &[register, r, g, b]).unwrap();
}

#[test]
fn leds_are_laid_in_rows_and_the_last_may_be_short() {
    let (chips, mut i2c) = bench(2);
    let (rows, serpentine) = (Wall::rows(&chips, 5), Wall::serpentine(&chips, 5));
    set(&mut i2c, 0, [255, 0, 0]);
    set(&mut i2c, 8, [0, 255, 0]);
    set(&mut i2c, 15, [0, 0, 255]);
    assert_eq!(rows.draw(Style::Plain), "R....\n...G.\n.....\nB    ");
    assert_eq!(serpentine.draw(Style::Plain), "R....\n.G...\n.....\n    B");
    assert_eq!((rows.width(), rows.height()), (5, 4));
    for (x, y) in [(1, 3), (5, 0), (0, 4), (usize::MAX, usize::MAX)] {
        assert_eq!(rows.light(x, y), None);
    }
}

#[test]
fn letters_name_the_nearest_hue() {
    let (chips, mut i2c) = bench(1);
    let colors = [
        [255, 90, 0],
        [255, 200, 0],
        [0, 1, 0],
        [0, 255, 255],
        [0, 0, 100],
        [200, 0, 255],
        [9, 9, 9],
    ];
    (0..)
        .zip(colors)
        .for_each(|(led, rgb)| set(&mut i2c, led, rgb));
    assert_eq!(Wall::rows(&chips, 8).draw(Style::Plain), "RYgCbMw.");
}

#[test]
fn a_current_step_counts_as_much_as_a_duty() {
    let (chips, mut i2c) = bench(2);
    set(&mut i2c, 0, [32, 0, 0]);
    set(&mut i2c, 8, [128, 0, 0]);
    i2c.write(0x41, &[0x00, 7]).unwrap(); // a quarter of the current
    let wall = Wall::rows(&chips, 8).full_scale_ua(24_000);
    assert_eq!(wall.light(0, 0), Some([0.125, 0.0, 0.0]));
    assert_eq!(wall.light(0, 1), Some([0.125, 0.0, 0.0]));

    // 40 + 215 × 0.125^(1 / 2.2) = 123
    let drawn = wall.draw(Style::TrueColor);
    assert_eq!(drawn.matches("\x1b[38;2;123;40;40m●").count(), 2);
    assert_eq!(wall.svg().matches("#7b2828").count(), 2);
}

#[test]
fn light_over_the_full_scale_keeps_its_hue() {
    let (chips, mut i2c) = bench(1);
    set(&mut i2c, 0, [128, 16, 0]);
    let wall = Wall::rows(&chips, 8).full_scale_ua(1_500);
    assert_eq!(wall.light(0, 0), Some([8.0, 1.0, 0.0]));
    assert!(wall.svg().contains("#ff7b28"));
}

#[test]
fn an_image_has_a_disc_for_each_led_and_none_for_a_hole() {
    let (chips, mut i2c) = bench(1);
    set(&mut i2c, 7, [0, 0, 255]);
    let cells = [[Some(0), None, None], [None, None, Some(7)]];
    let wall = Wall::new(&chips, 3, 2, |x, y| cells[y][x]);
    let svg = wall.svg();
    assert!(svg.contains("viewBox='0 0 48 32'"));
    assert!(svg.contains("<circle cx='8' cy='8' r='7' fill='#282828'/>"));
    assert!(svg.contains("<circle cx='40' cy='24' r='7' fill='#2828ff'/>"));
    assert_eq!(svg.matches("<circle").count(), 2);
    assert!(wall.draw(Style::TrueColor).contains("    \n    \x1b"));
}

#[test]
fn colors_follow_the_board() {
    let (chips, mut i2c) = bench(1);
    set(&mut i2c, 0, [255, 0, 0]);
    let wall = Wall::rows(&chips, 8).color_pins([1, 2, 0]);
    assert_eq!(wall.draw(Style::Plain), "B.......");
}

#[test]
fn each_chip_gives_the_leds_that_it_has() {
    let wires = Sim::new().wires(Protocol::I2c);
    let models = [Model::Lv5235v, Model::Lv5230bg, Model::Lv52511mn];
    let parts = models.into_iter().zip([0, 0, 1]);
    let chips = Vec::from_iter(parts.map(|(it, at)| wires.attach(Part::new(it, at)).unwrap()));
    set(&mut wires.i2c(400_000), 8, [255, 0, 0]);
    assert_eq!(Wall::rows(&chips, 14).draw(Style::Plain), "......r.......");
    assert_eq!(Wall::rows(&[], 14).draw(Style::Plain), "");
}

#[test]
#[should_panic = "(1, 0) is LED 8, but the chips have 8 LEDs"]
fn a_missing_led_is_named() {
    let _ = Wall::new(&bench(1).0, 2, 1, |x, _| Some(7 + x));
}
