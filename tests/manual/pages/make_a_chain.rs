use embedded_hal::spi::SpiBus;
use lv52xx::{Chain, Leds, Microamps, Ohms, Refresh};
use lv52xx::{bus::TwoWireSpi, lv52511mn::Lv52511mn, rgb::ColorOrder};
use smart_leds::{RGB8, SmartLedsWrite};

fn run(spi: impl SpiBus<Error: 'static>) -> Result<(), Box<dyn std::error::Error>> {
    let mut wall = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireSpi::new(spi)); // straps 0 to 55
    wall.set_color_order(ColorOrder::Grb);
    wall.set_currents([Microamps(20_000); 3], Ohms(27_000))?;

    wall.set_led(447, [255, 96, 0])?;
    wall.flush()?;

    let mut refresh = Refresh::new(64)?;
    for level in 0..=255 {
        wall.write(std::iter::repeat(RGB8::new(level, level / 2, 0)))?; // sets and flushes
        wall.refresh(&mut refresh)?;
    }
    Ok(())
}
