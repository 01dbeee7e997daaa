//! MCNC's YAL. The blocks are the instances in the `PARENT` module, the pads are its terminals,
//! and a net is all that share a signal's name.

mod module;
mod statements;

use std::collections::HashMap;

use super::diagnostic::{Place, Result, quote};
use super::draft::{Draft, Node};
use super::folder::Source;
use super::limits;
use super::lines::is_any_of;
use crate::circuit::{AXES, X, Y};
use module::Module;
use statements::{Statement, Statements};

/// Verilog also opens with `module`, but does not go on with one of YAL's statements.
pub(super) fn is_yal(source: &Source) -> bool {
    let mut statements = Statements::new(source);
    let mut is_next = |keywords: &[&str]| {
        statements.next().is_ok_and(|it| it.is_some_and(|it| is_any_of(it.words[0], keywords)))
    };
    is_next(&["MODULE"]) && is_next(&["TYPE", "DIMENSIONS", "WIDTH", "HEIGHT", "IOLIST"])
}

pub(super) fn read(source: &Source, draft: &mut Draft) -> Result<()> {
    let mut statements = Statements::new(source);
    let (mut modules, mut parent, mut pins) = (HashMap::new(), None, 0);
    while let Some(opening) = statements.next()? {
        let module = Module::read(opening, &mut statements, &mut pins, &mut draft.warnings)?;
        let at = module.at;
        at.within(modules.len(), "modules", limits::BLOCKS)?;
        if module.is_parent {
            if parent.replace(module).is_some() {
                return Err(at.says("this is a second PARENT module; only one level can be read"));
            }
        } else if let Some(first) = modules.insert(module.name.clone(), module) {
            return Err(at.says(format!("duplicate module {}", quote(&first.name))));
        }
    }
    let parent = parent.ok_or_else(|| {
        source.whole().says("there is no module of TYPE PARENT; is the file cut off?")
    })?;
    let placed = add_blocks(&parent, &modules, draft)?;
    let mut signals = Signals::default();
    add_pads(&parent, &mut signals, draft)?;
    for (block, (instance, module)) in parent.instances.iter().zip(placed).enumerate() {
        add_pins(block, instance, module, &mut signals, draft)?;
    }
    Ok(())
}

/// A block takes its module's name, as in the Bookshelf copies, unless the module is used twice.
fn add_blocks<'m, 'a>(
    parent: &Module<'a>,
    modules: &'m HashMap<String, Module<'a>>,
    draft: &mut Draft,
) -> Result<Vec<&'m Module<'a>>> {
    let uses = tally(parent.instances.iter().map(|instance| instance.words[1]));
    let instances = tally(parent.instances.iter().map(|instance| instance.words[0]));
    let mut unused: Vec<_> =
        modules.values().filter(|module| !uses.contains_key(&*module.name)).collect();
    unused.sort_by_key(|module| (module.at.line, &module.name));
    for module in unused {
        let cause = format!("module {} has no instance; left out", quote(&module.name));
        draft.warnings.add("unused module", module.at, cause);
    }
    let add = |&Statement { at, ref words }: &Statement<'a>| {
        let [instance, kind] = [words[0], words[1]];
        let module =
            modules.get(kind).ok_or_else(|| at.says(format!("unknown module {}", quote(kind))))?;
        if instances[instance] > 1 {
            return Err(at.says(format!("duplicate instance {}", quote(instance))));
        }
        let name = if uses[kind] == 1 && !instances.contains_key(kind) { kind } else { instance };
        let shape = draft.polygon(module.at, kind, &module.corners)?;
        draft.add_block(at, name, shape)?;
        Ok(module)
    };
    parent.instances.iter().map(add).collect()
}

/// Pads that share a name become `name@0`, `name@1`, and all are on the net of that name.
fn add_pads<'a>(parent: &Module<'a>, signals: &mut Signals<'a>, draft: &mut Draft) -> Result<()> {
    let origin = parent.bounds().map_or([0.0; 2], |bounds| bounds.low);
    if origin != [0.0; 2] {
        let [x, y] = [origin[X], origin[Y]];
        let cause =
            format!("the frame starts at ({x}, {y}); it and its pads are moved to the origin");
        draft.warnings.add("frame", parent.at, cause);
    }
    let namesakes = tally(parent.terminals.iter().map(|pad| pad.name));
    for pad in &parent.terminals {
        let net = signals.net(pad.at, pad.name, draft)?;
        let name = if namesakes[pad.name] > 1 || draft.find(pad.name).is_some() {
            format!("{}@{}", pad.name, draft.circuit.nets[net].pins.len())
        } else {
            pad.name.to_owned()
        };
        let position = pad.position.map(|point| AXES.map(|axis| point[axis] - origin[axis]));
        let node = Node::Pad(draft.add_pad(pad.at, &name, position)?);
        draft.add_pin(pad.at, net, node, [0.0; 2])?;
    }
    Ok(())
}

fn add_pins<'a>(
    block: usize,
    instance: &Statement<'a>,
    module: &Module<'a>,
    signals: &mut Signals<'a>,
    draft: &mut Draft,
) -> Result<()> {
    let (at, names) = (instance.at, &instance.words[2..]);
    let Some(slots) = module.signal_slots(names.len()) else {
        let (found, name) = (names.len(), quote(&module.name));
        let (all, distinct) =
            (module.terminals.len(), tally(module.terminals.iter().map(|it| it.name)).len());
        let named = if all == distinct { String::new() } else { format!(" of {distinct} names") };
        return Err(
            at.says(format!("{found} signals are given, but {name} has {all} terminals{named}"))
        );
    };
    let bounds = module.bounds();
    for (slot, terminal) in slots.into_iter().zip(&module.terminals) {
        let Some(name) = slot.map(|slot| names[slot]) else { continue };
        let offset = terminal.position.zip(bounds).map(|(point, bounds)| {
            AXES.map(|axis| (point[axis] - bounds.low[axis]) / bounds.size()[axis] - 0.5)
        });
        if offset.is_none() {
            let cause =
                format!("terminal {} has no position; put at the centre", quote(terminal.name));
            draft.warnings.add("centred pin", terminal.at, cause);
        }
        let net = signals.net(at, name, draft)?;
        draft.add_pin(terminal.at, net, Node::Block(block), offset.unwrap_or_default())?;
    }
    Ok(())
}

fn tally<'a>(names: impl Iterator<Item = &'a str>) -> HashMap<&'a str, usize> {
    let mut counts = HashMap::new();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}

#[derive(Default)]
struct Signals<'a>(HashMap<&'a str, usize>);

impl<'a> Signals<'a> {
    fn net(&mut self, at: Place<'_>, name: &'a str, draft: &mut Draft) -> Result<usize> {
        if let Some(&net) = self.0.get(name) {
            return Ok(net);
        }
        let net = draft.add_net(at, name)?;
        self.0.insert(name, net);
        Ok(net)
    }
}
