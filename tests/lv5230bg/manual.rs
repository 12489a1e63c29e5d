//! The examples of docs/lv5230bg.md, judged by their light.

/// An example with no function runs as a doc test.
#[test]
fn each_function_of_the_manual_is_copied_here() {
    let bare = |code: &str| code.replace([' ', '\n', '\r', ','], "");
    let (page, here) = (
        include_str!("../../docs/lv5230bg.md"),
        include_str!("manual.rs"),
    );
    let examples = page.split("```").skip(1).step_by(2);
    let functions = Vec::from_iter(examples.filter_map(|it| Some(it.split_once("\nfn ")?.1)));
    assert_eq!(functions.len(), here.matches("\nmod ").count());
    for function in functions {
        assert!(bare(here).contains(&bare(function)), "fn {function}");
    }
}

mod drawing {
    use embedded_hal::{delay::DelayNs, digital::OutputPin, i2c::I2c};
    use lv52xx::lv5230bg::{Dot, FrameLayout, Level, Lv5230bg};
    use lv52xx::{Error, ResetError, bus::I2cBus};

    use crate::bench::*;

    #[derive(Debug)]
    enum Fault<P, B> {
        Reset(ResetError<P>),
        Bus(Error<B>),
    }

    fn light_two_corners<I: I2c, P: OutputPin>(
        i2c: I,
        reset: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), Fault<P::Error, I::Error>> {
        let mut display = Lv5230bg::new(I2cBus::new(i2c), FrameLayout::PRESUMED);
        display.reset(reset, delay).map_err(Fault::Reset)?; // or the chip stays dark
        display.set_dot(0, 0, Dot::FULL);
        display.set_dot(16, 6, Level::L3);
        display.flush().map_err(Fault::Bus)
    }

    #[test]
    fn lights_two_corners() {
        let bench = MatrixBench::new(part());
        let mut pulled_down = bench.chip.reset_pin(embedded_hal::digital::PinState::Low);
        let i2c = bench.wires.i2c(400_000);
        light_two_corners(i2c, &mut pulled_down, &mut bench.sim.delay()).unwrap();
        assert_eq!(bench.lit(), [(0, 0, 7), (16, 6, 3)]);
    }
}

#[cfg(feature = "graphics")]
mod text {
    use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_5X7};
    use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, text::Text};
    use lv52xx::{Rotation, lv5230bg::Lv5230bg};

    use crate::bench::*;

    fn write_upright<B>(display: &mut Lv5230bg<B>) {
        display.set_rotation(Rotation::Deg90); // 7 wide and 17 high
        let style = MonoTextStyle::new(&FONT_5X7, BinaryColor::On);
        let Ok(_) = Text::new("H\nI", Point::new(1, 6), style).draw(&mut display.color_converted());
    }

    #[test]
    fn reads_downwards_with_column_17_at_the_top() {
        let bench = MatrixBench::new(part());
        let mut display = bench.driver();
        write_upright(&mut display);
        display.flush().unwrap();
        let levels = bench.matrix.levels();
        let line = |column: usize| {
            String::from_iter(
                levels
                    .iter()
                    .map(|row| ['.', '#'][usize::from(row[column] == 7)]),
            )
        };
        #[rustfmt::skip]
    assert_eq!(Vec::from_iter((0..17).rev().map(line)), [
        ".......",
        ".#..#..",
        ".#..#..",
        ".####..",
        ".#..#..",
        ".#..#..",
        ".#..#..",
        ".......",
        "..###..",
        "...#...",
        "...#...",
        "...#...",
        "...#...",
        "..###..",
        ".......",
        ".......",
        ".......",
    ]);
    }
}

mod scroll_and_fade {
    use core::{error::Error, time::Duration};
    use embedded_hal::{delay::DelayNs, digital::InputPin};
    use lv52xx::{bus::BlockingBus, lv5230bg::*};

    use crate::bench::*;

    fn scroll_left_then_fade_out(
        display: &mut Lv5230bg<impl BlockingBus<Error: 'static>>,
        into: &mut impl InputPin<Error: 'static>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Box<dyn Error>> {
        display.start_scroll(Scroll::by(5, Direction::Left, Interval::from_millis(100)?))?;
        display.flush()?;
        wait_for_interrupt(into, delay, Duration::from_secs(1))?;

        display.clear_interrupt(Animation::Scroll);
        display.start_fade(Fade::new(FadeDirection::Out, FadeRate::from_millis(8)?));
        display.flush()?;
        wait_for_interrupt(into, delay, Duration::from_secs(1))?;

        display.clear_interrupt(Animation::Fade);
        Ok(display.flush()?)
    }

    #[test]
    fn moves_a_dot_five_to_the_left_and_dims_it_to_nothing() {
        let bench = MatrixBench::new(part());
        let mut display = bench.driver();
        display.set_dot(5, 0, Dot::FULL);
        let (mut into, mut delay) = (bench.matrix.interrupt_pin(), bench.sim.delay());
        scroll_left_then_fade_out(&mut display, &mut into, &mut delay).unwrap();

        let history = bench.chip.history();
        let lighting = history.iter().filter(|it| it.to.brightness == 1.0);
        assert!(lighting.map(|it| it.index).eq((0..=5).rev()));
        let at_the_left = history.iter().filter(|it| it.index == 0);
        let steps = (0..=64).rev().map(|step| f64::from(step) / 64.0);
        assert!(at_the_left.map(|it| it.to.brightness).eq(steps));
        assert_eq!(bench.lit(), []);
        assert!(into.is_low().unwrap());

        display.stop_fade();
        display.flush().unwrap();
        assert_eq!(bench.lit(), [(0, 0, 7)]);
        display.stop_scroll();
        display.flush().unwrap();
        assert_eq!(bench.lit(), [(5, 0, 7)]);
    }

    #[test]
    fn a_stop_clears_no_interrupt() {
        for animation in [Animation::Scroll, Animation::Fade, Animation::PaletteFade] {
            let (bench, mut display) = one_dot(part());
            let (scroll, out) = (
                Scroll::by(1, Direction::Left, Interval::MIN),
                FadeDirection::Out,
            );
            match animation {
                Animation::Scroll => display.start_scroll(scroll).unwrap(),
                Animation::Fade => display.start_fade(Fade::new(out, FAST)),
                _ => display.start_palette_fade(PaletteFade::new(Level::L7, out, FAST)),
            }
            display.flush().unwrap();
            bench.wait(200);
            display.stop_scroll();
            display.stop_fade();
            display.stop_palette_fade();
            display.flush().unwrap();
            assert!(bench.matrix.interrupt_pin().is_high().unwrap());
        }
    }
}

mod ticker {
    use core::{error::Error, time::Duration};
    use embedded_hal::{delay::DelayNs, digital::InputPin};
    use lv52xx::{bus::BlockingBus, lv5230bg::*};

    use crate::bench::*;

    fn scroll_in(
        display: &mut Lv5230bg<impl BlockingBus<Error: 'static>>,
        into: &mut impl InputPin<Error: 'static>,
        delay: &mut impl DelayNs,
        draw: impl Fn(Canvas<'_>),
    ) -> Result<(), Box<dyn Error>> {
        let (shown, (width, _)) = (display.page(), display.dimensions());
        draw(display.canvas(shown.other()));
        display
            .start_scroll(Scroll::by(width, Direction::Left, Interval::MIN).over_both_pages())?;
        display.flush()?;
        wait_for_interrupt(into, delay, Duration::from_secs(2))?;

        // Stopping is assumed to jump back to `shown`, so draw the new page there too.
        draw(display.canvas(shown));
        display.stop_scroll();
        display.clear_interrupt(Animation::Scroll);
        Ok(display.flush()?)
    }

    #[test]
    fn carries_each_page_across_with_no_jump() {
        let bench = MatrixBench::new(part());
        let mut display = bench.driver();
        let (mut into, mut delay) = (bench.matrix.interrupt_pin(), bench.sim.delay());
        for row in 0..3 {
            let draw = |mut canvas: Canvas<'_>| {
                canvas.fill(Dot::OFF);
                canvas.set_dot(0, row, Dot::FULL);
            };
            scroll_in(&mut display, &mut into, &mut delay, draw).unwrap();
            assert_eq!(bench.lit(), [(0, row, 7)]);
        }
        // Each dot enters at the right, and lights each column once.
        let lighting = bench
            .chip
            .history()
            .into_iter()
            .filter(|it| it.to.brightness > 0.0);
        let expected = (0..3).flat_map(|row| (0..17).rev().map(move |column| 17 * row + column));
        assert!(lighting.map(|it| it.index).eq(expected));
    }

    #[test]
    fn a_wait_for_a_fade_after_it_lasts_until_the_display_is_dark() {
        let bench = MatrixBench::new(part());
        let mut display = bench.driver();
        let (mut into, mut delay) = (bench.matrix.interrupt_pin(), bench.sim.delay());
        let draw = |mut canvas: Canvas<'_>| canvas.fill(Dot::FULL);
        scroll_in(&mut display, &mut into, &mut delay, draw).unwrap();

        display.start_fade(Fade::new(FadeDirection::Out, FAST));
        display.flush().unwrap();
        wait_for_interrupt(&mut into, &mut delay, Duration::from_secs(1)).unwrap();
        assert_eq!(bench.lit(), []);
    }

    /// Scrolls a dot off the display, and stops the scroll with `end`. Gives the time in ns for
    /// which that dot then shows again.
    fn old_page_shows_for(end: fn(&mut Display)) -> u64 {
        let (bench, mut display) = one_dot(part());
        let scroll = Scroll::by(17, Direction::Left, STEP).over_both_pages();
        display.start_scroll(scroll).unwrap();
        display.flush().unwrap();
        bench.wait(1000);
        bench.sim.clear_logs();

        display.stop_scroll();
        display.clear_interrupt(Animation::Scroll);
        end(&mut display);
        display.flush().unwrap();
        assert_eq!(bench.lit(), []);
        match bench.chip.history()[..] {
            [] => 0,
            [on, off] => off.time_ns - on.time_ns,
            ref changes => panic!("{changes:?}"),
        }
    }

    #[test]
    fn the_old_page_shows_again_only_if_the_stop_goes_with_a_switch_of_pages() {
        assert_eq!(old_page_shows_for(|it| it.fill(Dot::OFF)), 0);
        let switches: [fn(&mut Display); 2] = [
            |it| it.set_page(Page::Two),
            |it| {
                it.fill(Dot::OFF);
                it.present();
            },
        ];
        for switch in switches {
            assert_eq!(old_page_shows_for(switch).div_ceil(1000), 118);
        }
    }
}

mod walk {
    use embedded_hal::delay::DelayNs;
    use lv52xx::bus::BlockingBus;
    use lv52xx::lv5230bg::{BringUp, Lv5230bg, Page};

    use crate::bench::*;

    fn walk<B: BlockingBus>(
        display: &mut Lv5230bg<B>,
        delay: &mut impl DelayNs,
    ) -> Result<(), lv52xx::Error<B::Error>> {
        for page in [Page::One, Page::Two] {
            let mut walk = BringUp::new(page);
            while let Some(step) = display.bring_up(&mut walk)? {
                println!("{page:?}: {step}"); // such as "One: 0x20, low nibble"
                delay.delay_ms(500);
            }
        }
        Ok(())
    }

    #[test]
    fn lights_each_dot_of_each_page_once() {
        let bench = MatrixBench::new(part());
        walk(&mut bench.driver(), &mut bench.sim.delay()).unwrap();
        let lighting = bench
            .chip
            .history()
            .into_iter()
            .filter(|it| it.to.brightness > 0.0);
        assert!(lighting.map(|it| it.index).eq((0..119).chain(0..119)));
        // The walk writes undocumented addresses.
        bench.sim.clear_problems();
    }
}

mod layout {
    use lv52xx::lv5230bg::{DotBits, FrameLayout, LayoutError, Lines, Nibble};

    use crate::bench::*;

    fn found() -> Result<FrameLayout, LayoutError> {
        Ok(FrameLayout::new([0x40, 0x90], Lines::Columns, 8)?
            .with_first_nibble(Nibble::High)
            .with_dot_bits(DotBits::LevelHigh))
    }

    #[test]
    fn is_the_layout_of_a_chip_that_lights_those_dots() {
        let bench = MatrixBench::new(part_with(found().unwrap()));
        let mut display = lv52xx::lv5230bg::Lv5230bg::new(bench.bus(), found().unwrap());
        display.flush().unwrap();
        let set_up = bench.chip.registers();
        for (page, address, byte, lit) in [
            (0, 0x40, 0xF0, &[(0, 0, 7)][..]),
            (1, 0x90, 0xF0, &[(0, 0, 7)]),
            (0, 0x40, 0x0F, &[(0, 1, 7)]),
            (0, 0x44, 0xF0, &[(1, 0, 7)]),
            (0, 0x40, 0x11, &[]),
        ] {
            bench.chip.preload(|register| match register {
                0x01 => page,
                _ if register == address => byte,
                _ => set_up[usize::from(register)],
            });
            assert_eq!(bench.lit(), lit);
        }
    }
}
