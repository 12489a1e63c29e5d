//! The LV5230BG's still picture: frame memory, standby, mirrors and brightness.

use lv52xx::lv5230bg::{BringUp, Dot, Duty, FrameLayout, Level, Lines, Lv5230bg, MatrixSize, Page};
use lv52xx_sim::Reading::*;
use lv52xx_sim::{Layout, Model, Part, PinState, Protocol};

use crate::bench::*;

/// The dots that show once (2, 1) is drawn and `set_up` has been called.
fn one_dot(case: Case, set_up: impl FnOnce(&mut Display)) -> Vec<(usize, usize)> {
    let (bench, mut display) = display(case);
    set_up(&mut display);
    display.set_dot(2, 1, Dot::FULL);
    display.flush().unwrap();
    bench.lit()
}

fn one_dot_in(chip: Layout, driver: FrameLayout) -> Vec<(usize, usize)> {
    let bench = Bench::new(
        Part::new(Model::Lv5230bg, 0).layout(chip),
        Protocol::I2c,
        None,
    );
    let mut display = Lv5230bg::new(bench.i2c(), driver);
    display.set_dot(2, 1, Dot::FULL);
    display.flush().unwrap();
    bench.lit()
}

const ELSEWHERE: Layout = Layout::PRESUMED.bases(0x40, 0x90).column_major(8);

#[test]
fn in_another_layout_the_picture_is_missing_or_scrambled() {
    let shown = |chip| one_dot_in(chip, FrameLayout::PRESUMED);
    assert_eq!(shown(Layout::PRESUMED), [(2, 1)]);
    assert_eq!(shown(ELSEWHERE), []);
    assert_eq!(shown(Layout::PRESUMED.row_major(17)), [(3, 1)]);
}

#[test]
fn the_layout_that_bring_up_finds_mends_the_picture() {
    let bench = Bench::new(
        Part::new(Model::Lv5230bg, 0).layout(ELSEWHERE),
        Protocol::I2c,
        None,
    );
    let mut display = Lv5230bg::new(bench.i2c(), FrameLayout::PRESUMED);
    let mut address_of = |page, dot| {
        let mut walk = BringUp::new(page);
        std::iter::from_fn(|| display.bring_up(&mut walk).unwrap())
            .find(|_| bench.lit() == [dot])
            .unwrap()
            .address
    };
    let bases = [Page::One, Page::Two].map(|page| address_of(page, (0, 0)));
    let stride = 2 * (address_of(Page::One, (1, 0)) - bases[0]);
    let found = FrameLayout::new(bases, Lines::Columns, stride).unwrap();
    assert_eq!(one_dot_in(ELSEWHERE, found), [(2, 1)]);
}

/// How many dots each step of `walk` lights.
fn dots_by_step(bench: &Bench, display: &mut Display, mut walk: BringUp) -> Vec<usize> {
    let steps = std::iter::from_fn(|| display.bring_up(&mut walk).unwrap());
    steps.map(|_| bench.lit().len()).collect()
}

fn first_row() -> BringUp {
    BringUp::new(Page::One).between(0x20, 0x28).unwrap()
}

#[test]
fn with_smaller_dots_bring_up_lights_several_at_a_time() {
    let scene = |case| {
        let (bench, mut display) = display(case);
        dots_by_step(&bench, &mut display, first_row())
            .into_iter()
            .max()
    };
    shows(DotsTakeThreeBits, scene, Some(1), Some(2));
}

#[test]
fn a_harmful_write_darkens_the_rest_of_the_walk() {
    let scene = |case| {
        let (bench, mut display) = display(case);
        dots_by_step(&bench, &mut display, BringUp::new(Page::One))
            .iter()
            .sum()
    };
    shows(UndocumentedWriteBlanksDisplay, scene, 119_usize, 0);
}

#[test]
fn after_a_reset_a_narrower_walk_lights_its_dots() {
    let scene = |case| {
        let (bench, mut display) = display(case);
        display.bring_up(&mut BringUp::new(Page::One)).unwrap();
        let mut pin = bench.chip.reset_pin(PinState::High);
        display.reset(&mut pin, &mut bench.sim.delay()).unwrap();
        dots_by_step(&bench, &mut display, first_row()).iter().sum()
    };
    avoided(UndocumentedWriteBlanksDisplay, scene, 17_usize);
}

/// Whether the first picture shows, and whether it does after a standby.
fn sleep_and_wake(case: Case, sends_again: bool) -> [bool; 2] {
    let (bench, mut display) = display(case);
    display.set_dot(2, 1, Dot::FULL);
    let show = |display: &mut Display| {
        display.flush().unwrap();
        if sends_again {
            display.invalidate();
            display.flush().unwrap();
        }
        bench.lit() == [(2, 1)]
    };
    let first = show(&mut display);
    display.set_standby(true);
    display.flush().unwrap();
    display.set_standby(false);
    [first, show(&mut display)]
}

#[test]
fn the_picture_is_dark_at_first_or_after_waking() {
    let scene = |case| sleep_and_wake(case, false);
    shows(StandbyIgnoresWrites, scene, [true; 2], [false; 2]);
    shows(StandbyClearsMemory, scene, [true; 2], [true, false]);
}

#[test]
fn sending_everything_to_the_woken_chip_shows_the_picture() {
    let scene = |case| sleep_and_wake(case, true);
    avoided(StandbyIgnoresWrites, scene, [true; 2]);
    avoided(StandbyClearsMemory, scene, [true; 2]);
}

#[test]
fn bring_up_works_whatever_standby_does() {
    let scene = |case| {
        let (bench, mut display) = display(case);
        dots_by_step(&bench, &mut display, first_row()).iter().sum()
    };
    avoided(StandbyIgnoresWrites, scene, 17_usize);
    avoided(StandbyClearsMemory, scene, 17_usize);
}

#[test]
fn a_centred_5_by_15_shifts_the_picture() {
    let scene = |case| one_dot(case, |it| it.set_matrix_size(MatrixSize::Dots5x15).unwrap());
    shows(SmallMatrixIsCentred, scene, vec![(2, 1)], vec![(1, 0)]);
}

#[test]
fn a_7_by_17_with_its_spare_lines_off_is_a_5_by_15() {
    let scene = |case| {
        one_dot(case, |display| {
            for spare in 0..2 {
                display.set_dot(15 + spare, 0, Dot::FULL);
                display.set_dot(0, 5 + spare, Dot::FULL);
                display.set_column_enabled(15 + spare as u8, false).unwrap();
                display.set_row_enabled(5 + spare as u8, false).unwrap();
            }
        })
    };
    avoided(SmallMatrixIsCentred, scene, vec![(2, 1)]);
}

#[test]
fn a_mirror_turns_the_wrong_axis() {
    let scene = |case| one_dot(case, |it| it.set_mirrored_horizontally(true));
    shows(MirrorAxesAreSwapped, scene, vec![(14, 1)], vec![(2, 5)]);
}

#[test]
fn the_other_mirror_turns_the_right_axis() {
    let scene = |case| one_dot(case, |it| it.set_mirrored_vertically(true));
    mended(MirrorAxesAreSwapped, scene, vec![(14, 1)]);
}

/// The columns that are dark once `column` of a full, mirrored picture is switched off.
fn dark_columns(case: Case, column: u8) -> Vec<usize> {
    let (bench, mut display) = display(case);
    display.fill(Dot::FULL);
    display.set_mirrored_horizontally(true);
    display.set_column_enabled(column, false).unwrap();
    display.flush().unwrap();
    let lit = bench.lit();
    (0..17).filter(|&x| !lit.contains(&(x, 0))).collect()
}

#[test]
fn a_mirrored_switch_darkens_the_wrong_line() {
    shows(
        SwitchesFollowMirrors,
        |case| dark_columns(case, 2),
        vec![2],
        vec![14],
    );
}

#[test]
fn counting_from_the_other_end_darkens_the_right_line() {
    mended(
        SwitchesFollowMirrors,
        |case| dark_columns(case, 14),
        vec![2],
    );
}

/// The brightness of each level after `dim`, in 256ths.
fn levels_after(case: Case, dim: impl FnOnce(&mut Display)) -> [u16; 7] {
    let (bench, mut display) = display(case);
    for (x, level) in (0..).zip(Level::ALL) {
        display.set_dot(x, 0, level);
    }
    dim(&mut display);
    display.flush().unwrap();
    bench.chip.duties()[..7].try_into().unwrap()
}

#[test]
fn a_clipping_maximum_merges_bright_levels_and_spares_dim_ones() {
    let scene = |case| levels_after(case, |it| it.set_max_duty(Duty::new(16).unwrap()));
    shows(
        MaxDutyClips,
        scene,
        [2, 5, 10, 18, 29, 45, 64],
        [8, 20, 40, 64, 64, 64, 64],
    );
}

#[test]
fn a_dimmed_palette_keeps_the_levels_apart() {
    let scene = |case| {
        levels_after(case, |display| {
            for (level, duty) in Level::ALL.into_iter().zip([1, 2, 3, 5, 7, 11, 15]) {
                display.set_palette(level, Duty::new(duty).unwrap());
            }
        })
    };
    avoided(MaxDutyClips, scene, [8, 12, 16, 24, 32, 48, 64]);
}
