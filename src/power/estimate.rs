//! The current and the heat of a picture, and the ratings that it breaks.

use super::board::Board;
use super::boards::{Boards, with_boards};
use super::ratings::{Estimate, Ratings};
use super::sinks::{constant_current, open_drain};
use crate::light::{Allowance, Dimmer, Dimming, Leds, Levels, Limit, NoDimmer, NoLimit};
use crate::rgb::chain::Chain;
use crate::rgb::engine::{Chip, ChipList, chip_view};
use crate::rgb::model::each_output;
use crate::rgb::{Color, Driver, Model};
use crate::{Microamps, Microwatts, Millivolts};

/// The same on all four chips: a constant-current output needs the first to regulate, and no
/// output may see more than the second.
const LEAST_OUTPUT_VOLTAGE: Millivolts = Millivolts(700);
const HIGHEST_OUTPUT_VOLTAGE: Millivolts = Millivolts(42_000);

trait Estimated<D> {
    fn estimate(&self, dimming: &D, allowance: Option<Allowance>, board: &Board) -> Estimate;
}

chip_view!(Estimated<D: Dimming>);

impl<M: Model, D: Dimming> Estimated<D> for Chip<M> {
    fn estimate(&self, dimming: &D, allowance: Option<Allowance>, board: &Board) -> Estimate {
        let mut image = *self.cache.wanted();
        self.render(&mut image, dimming, allowance);
        let levels = Levels::of::<M>(&image);
        let mut exceeded = Ratings::default();
        let (mut draw, mut picowatts) = (0, 0_u64);
        let least = M::ELECTRICAL.least_resistor.0;
        exceeded.resistor = board.resistors.iter().any(|ohms| ohms.get() < least);
        // An output that is fading out counts as dark, as it will be.
        for output in
            each_output(!M::switches(self.wanted()).dark).take_while(|&it| it < M::CHANNELS.len())
        {
            let level = levels.level(output);
            if level > 0 {
                let (current, microvolts) = lit_output::<M>(&levels, board, output, &mut exceeded);
                let mean = u64::from(current) * u64::from(level);
                draw += mean;
                picowatts = picowatts.saturating_add(mean.saturating_mul(microvolts) / 256);
            }
        }
        let saturate = |value: u64| u32::try_from(value).unwrap_or(u32::MAX);
        let dissipation = Microwatts(saturate(picowatts.div_ceil(1_000_000)));
        exceeded.dissipation = dissipation > M::ELECTRICAL.dissipation_limit;
        Estimate::new(
            Microamps(saturate(draw.div_ceil(256))),
            dissipation,
            exceeded,
        )
    }
}

/// The current through a lit output in µA, and the voltage across it in µV.
fn lit_output<M: Model>(
    levels: &Levels<'_>,
    board: &Board,
    output: usize,
    exceeded: &mut Ratings,
) -> (u32, u64) {
    let (facts, color) = (&M::ELECTRICAL, Color::of_output(output));
    let open_drain = open_drain::<M>(board);
    if let Some((_, currents)) = open_drain.filter(|&(first, _)| output >= 3 * first) {
        let current = color.pick(currents).0;
        exceeded.output_current |= current > facts.open_drain_rating.0;
        let (early, late) = facts.on_resistance;
        let is_late = output + 3 * usize::from(facts.mixed_open_drain_leds) >= M::CHANNELS.len();
        let resistance = if is_late { late } else { early };
        return (current, u64::from(current) * u64::from(resistance.0));
    }
    let rating = if board.chip_supply_is_under_5_volts {
        facts.rating_under_5_volts
    } else {
        facts.rating
    };
    let current = constant_current(facts, board, color, color.pick(&levels.codes));
    let voltage = color.pick(&board.output_voltages);
    exceeded.output_current |= current > rating.0;
    exceeded.output_voltage |= !(LEAST_OUTPUT_VOLTAGE..=HIGHEST_OUTPUT_VOLTAGE).contains(&voltage);
    (current, 1000 * u64::from(voltage.0))
}

pub(super) fn total<D: Dimming>(
    (chips, dimming, limit): (&impl ChipList, &D, &impl Limit),
    boards: &impl Boards,
) -> Estimate {
    let share = limit.share(chips, dimming);
    let chips = with_boards::<dyn Estimated<D>, _, _>(chips, boards).enumerate();
    chips.fold(Estimate::default(), |sum, (index, (chip, board))| {
        sum.plus(chip.estimate(dimming, limit.allowance(share, index), board))
    })
}

/// # Current and heat
impl<M: Model, B> Driver<M, B> {
    /// The current and the heat of what was set, on this board.
    pub fn estimate(&self, board: &Board) -> Estimate {
        self.chip.estimate(&NoDimmer, None, board)
    }
}

impl<B, C: ChipList> Chain<B, C> {
    /// The current and the heat of what was set, in all chips together. Each chip's own
    /// `estimate` gives its share.
    pub fn estimate(&self, boards: &impl Boards) -> Estimate {
        total((&self.chips, &NoDimmer, &NoLimit), boards)
    }
}

impl<L: Leds> Dimmer<L> {
    /// The current and the heat of what was set, after dimming.
    pub fn estimate(&self, boards: &impl Boards) -> Estimate {
        total(self.__parts(), boards)
    }
}
