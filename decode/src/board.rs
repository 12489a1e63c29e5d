//! Which chip is at which address.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use lv52xx_sim::replay::Replay;
use lv52xx_sim::{Chip, Model, Part, Protocol, Sim};

use crate::error::{Error, Result, fail};

pub const MODELS: [Model; 5] = [
    Model::Lv5235v,
    Model::Lv5237ja,
    Model::Lv5239ta,
    Model::Lv52511mn,
    Model::Lv5230bg,
];

/// One `--chip`.
#[derive(Clone, Copy, Debug)]
pub struct Naming {
    pub model: Model,
    pub address: Option<u8>,
}

#[derive(Debug)]
pub struct Fitted {
    pub chip: Chip,
    pub model: Model,
    pub straps: u8,
    pub is_named_by_address: bool,
}

impl Display for Fitted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.model {
            Model::Lv5230bg => write!(f, "{}", self.model),
            model => write!(f, "{model}, strap {}", self.straps),
        }
    }
}

#[derive(Debug)]
pub struct Board {
    pub chips: BTreeMap<u8, Fitted>,
    /// The addresses of chips that may be there but were not named.
    unnamed: Vec<u8>,
}

impl Board {
    pub fn new(replay: &Replay, bus: Protocol, namings: &[Naming]) -> Result<Self> {
        let mut chips = BTreeMap::new();
        let (by_address, others): (Vec<Naming>, _) =
            namings.iter().partition(|naming| naming.address.is_some());
        for naming in by_address.iter().chain(&others) {
            let (model, is_named_by_address) = (naming.model, naming.address.is_some());
            for (address, straps) in places(*naming, bus)? {
                match chips.get(&address) {
                    None => {
                        let chip = replay.attach(Part::new(model, straps));
                        let fitted = Fitted {
                            chip: chip.map_err(|error| Error(error.to_string()))?,
                            model,
                            straps,
                            is_named_by_address,
                        };
                        chips.insert(address, fitted);
                    }
                    Some(old) if old.model == model => {}
                    Some(old) if old.is_named_by_address && !is_named_by_address => {}
                    Some(old) => fail!(
                        "--chip puts both the {} and the {model} at {address:02X}h: name each \
                         by an address of its own, as in --chip {address:02X}h={model}",
                        old.model
                    ),
                }
            }
        }
        let models = MODELS.into_iter().filter(|_| others.is_empty());
        let unnamed = models.flat_map(|model| addresses(model, bus));
        Ok(Self {
            chips,
            unnamed: unnamed.collect(),
        })
    }

    pub fn may_have_chip_at(&self, address: u8) -> bool {
        self.chips.contains_key(&address) || self.unnamed.contains(&address)
    }

    pub fn model_at(&self, address: u8) -> Option<Model> {
        self.chips.get(&address).map(|fitted| fitted.model)
    }

    pub fn has_model(&self, model: Model) -> bool {
        self.chips.values().any(|fitted| fitted.model == model)
    }
}

/// Every address that a model can have on a bus. There are none if it lacks the bus.
pub fn addresses(model: Model, bus: Protocol) -> Vec<u8> {
    let address = None;
    let places = places(Naming { model, address }, bus).unwrap_or_default();
    places.into_iter().map(|(address, _)| address).collect()
}

/// The addresses that a naming covers, each with its strap number. The simulator knows them.
fn places(Naming { model, address }: Naming, bus: Protocol) -> Result<Vec<(u8, u8)>> {
    let wires = Sim::new().wires(bus);
    let mut places = Vec::new();
    for straps in 0..=u8::MAX {
        match wires.attach(Part::new(model, straps)) {
            Ok(chip) => places.push((chip.id().address, straps)),
            Err(error) if straps == 0 => fail!("{error}"),
            Err(_) => break,
        }
    }
    if let Some(address) = address {
        let first = places[0].0;
        places.retain(|place| place.0 == address);
        if places.is_empty() {
            fail!("no {model} has the address {address:02X}h on {bus}; its first is {first:02X}h");
        }
    }
    Ok(places)
}
