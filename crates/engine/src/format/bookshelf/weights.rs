//! The `.wts` file.

use std::collections::HashMap;

use super::header::{body, header};
use crate::format::diagnostic::{Result, quote};
use crate::format::draft::Draft;
use crate::format::folder::Source;
use crate::format::lines::{Line, first_word, last_word, unquoted};

/// A net without a name is `N0`, `N1` and so on, by its position.
pub(super) fn read(source: &Source, draft: &mut Draft) -> Result<()> {
    if source.text.trim().is_empty() {
        draft.warnings.add("no weights", source.whole(), "the file is empty, so all weights are 1");
    }
    let mut named: HashMap<String, (Vec<usize>, Option<f64>)> = HashMap::new();
    for (index, net) in draft.circuit.nets.iter().enumerate() {
        let name = net.name.clone().unwrap_or_else(|| format!("N{index}"));
        named.entry(name).or_default().0.push(index);
    }
    for Line { at, text } in
        body(&source.name, &source.text).filter(|line| header(line.text).is_none())
    {
        let (name, weight) = last_word(text);
        if name.is_empty() {
            return Err(at.says(format!("expected a net and its weight, not {}", quote(text))));
        }
        let weight = at.number(weight, "the weight")?;
        match named.get_mut(&*unquoted(name)) {
            Some((nets, given)) => match given.replace(weight) {
                None => nets.iter().try_for_each(|&net| draft.set_weight(at, net, weight))?,
                Some(first) if first == weight => {}
                Some(_) => return Err(at.says(format!("net {} has a second weight", quote(name)))),
            },
            // The placement suites weigh nodes here, some with several numbers.
            None if draft.find(first_word(name).0).is_some() => {
                let cause =
                    format_args!("`{name}` is not a net; the weights of nodes are not used");
                draft.warnings.add("node weight", at, cause);
            }
            None if draft.circuit.nets.is_empty() => {
                return Err(
                    at.says("there are weights but no nets; the nets' file is missing or empty")
                );
            }
            None => return Err(at.says(format!("unknown net {}", quote(name)))),
        }
    }
    Ok(())
}
