//! Answers a request for an association (PS3.8 section 7.1, PS3.7 annex D).

use std::collections::BTreeMap;
use std::net::IpAddr;

use dicom_dictionary_std::uids;
use dicom_ul::pdu::{
    AssociationAC, AssociationRJServiceProviderASCEReason, AssociationRJServiceUserReason, AssociationRJSource,
    AssociationRQ, PresentationContextProposed, PresentationContextResult, PresentationContextResultReason,
    RequestorRoles, UserVariableItem,
};

use super::Caller;
use super::syntaxes::{Rank, holds_volumes, is_storage};
use crate::service::remote::link;

const OPERATIONS_WINDOW: u8 = 0x53;
const ONE_AT_A_TIME: [u8; 4] = [0, 1, 0, 1];
/// Storage at level 0, no promise about signatures, and no coercion of attributes (PS3.4 section B.3.1).
const STORAGE_TERMS: [u8; 6] = [0; 6];

/// The accepted presentation contexts, by id.
pub type Contexts = BTreeMap<u8, Context>;

pub struct Context {
    pub sop_class: String,
    pub transfer_syntax: String,
}

/// Why this request can never be accepted, if so.
pub fn objection(
    request: &AssociationRQ,
    from: IpAddr,
    title: &str,
    callers: &[Caller],
) -> Option<AssociationRJSource> {
    if request.protocol_version & 1 == 0 {
        let reason = AssociationRJServiceProviderASCEReason::ProtocolVersionNotSupported;
        return Some(AssociationRJSource::ServiceProviderASCE(reason));
    }
    let calling = unpadded(&request.calling_ae_title);
    let reason = if unpadded(&request.application_context_name) != link::APPLICATION_CONTEXT {
        AssociationRJServiceUserReason::ApplicationContextNameNotSupported
    } else if !callers.is_empty() && !callers.iter().any(|caller| caller.is(calling, from)) {
        AssociationRJServiceUserReason::CallingAETitleNotRecognized
    } else if unpadded(&request.called_ae_title) != title {
        AssociationRJServiceUserReason::CalledAETitleNotRecognized
    } else {
        return None;
    };
    Some(AssociationRJSource::ServiceUser(reason))
}

pub fn accept(request: &AssociationRQ) -> (AssociationAC, Contexts) {
    let mut contexts = Contexts::new();
    let mut results = Vec::new();
    // Ids are odd bytes, so a sound request has no more than these.
    let proposals = &request.presentation_contexts[..request.presentation_contexts.len().min(128)];
    for proposed in proposals {
        let (reason, transfer_syntax) = match choose(proposed, proposals, &request.user_variables) {
            Ok(chosen) => {
                let sop_class = unpadded(&proposed.abstract_syntax).into();
                contexts.insert(proposed.id, Context { sop_class, transfer_syntax: chosen.into() });
                (PresentationContextResultReason::Acceptance, chosen)
            }
            Err(reason) => (reason, uids::IMPLICIT_VR_LITTLE_ENDIAN),
        };
        results.push(PresentationContextResult { id: proposed.id, reason, transfer_syntax: transfer_syntax.into() });
    }
    let mut user_variables = link::introduction();
    // The answers go in the order of their types, around the version's name.
    let version = user_variables.pop();
    let (terms, others): (Vec<_>, Vec<_>) = (request.user_variables.iter().filter_map(answer))
        .partition(|item| matches!(item, UserVariableItem::SopClassExtendedNegotiationSubItem(..)));
    user_variables.extend(others.into_iter().chain(version).chain(terms));
    let acceptance = AssociationAC {
        protocol_version: 1,
        calling_ae_title: request.calling_ae_title.clone(),
        called_ae_title: request.called_ae_title.clone(),
        application_context_name: link::APPLICATION_CONTEXT.into(),
        presentation_contexts: results,
        user_variables,
    };
    (acceptance, contexts)
}

fn choose<'a>(
    proposed: &'a PresentationContextProposed,
    all: &[PresentationContextProposed],
    terms: &[UserVariableItem],
) -> Result<&'a str, PresentationContextResultReason> {
    let class = unpadded(&proposed.abstract_syntax);
    if class != uids::VERIFICATION && !is_storage(class) {
        return Err(PresentationContextResultReason::AbstractSyntaxNotSupported);
    }
    let will_not_send = |item: &UserVariableItem| matches!(item, UserVariableItem::ScuScpRoleSelectionSubItem(of, roles) if unpadded(of) == class && !roles.scu);
    if terms.iter().any(will_not_send) {
        return Err(PresentationContextResultReason::UserRejection);
    }
    // A scan that we could only keep is turned down if its sender can also give us one that we can map.
    let offers = all.iter().filter(|other| unpadded(&other.abstract_syntax) == class);
    let must_read = holds_volumes(class) && offers.flat_map(ranked).any(|(rank, _)| rank == Rank::Lossless);
    // Of equals the first is taken, since a sender lists first what it need not convert.
    let usable = ranked(proposed).filter(|(rank, _)| rank.has_readable_pixels() || !must_read);
    let best = usable.min_by_key(|&(rank, _)| rank);
    best.map(|(_, uid)| uid).ok_or(PresentationContextResultReason::TransferSyntaxesNotSupported)
}

fn ranked(proposed: &PresentationContextProposed) -> impl Iterator<Item = (Rank, &str)> {
    proposed.transfer_syntaxes.iter().map(|uid| unpadded(uid)).filter_map(|uid| Some((Rank::of(uid)?, uid)))
}

/// Some senders give up if what they proposed goes unanswered. An identity is not checked, which silence says.
fn answer(item: &UserVariableItem) -> Option<UserVariableItem> {
    Some(match item {
        UserVariableItem::Unknown(OPERATIONS_WINDOW, _) => {
            UserVariableItem::Unknown(OPERATIONS_WINDOW, ONE_AT_A_TIME.into())
        }
        UserVariableItem::ScuScpRoleSelectionSubItem(class, roles) => {
            UserVariableItem::ScuScpRoleSelectionSubItem(class.clone(), RequestorRoles { scu: roles.scu, scp: false })
        }
        UserVariableItem::SopClassExtendedNegotiationSubItem(class, _) if is_storage(unpadded(class)) => {
            UserVariableItem::SopClassExtendedNegotiationSubItem(class.clone(), STORAGE_TERMS.into())
        }
        _ => return None,
    })
}

/// Names should not be padded with nulls here, but often are.
fn unpadded(name: &str) -> &str {
    name.trim_matches(['\0', ' '])
}
