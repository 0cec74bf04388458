//! Association negotiation (PS3.8 section 7.1, PS3.7 annex D).

use std::collections::BTreeMap;
use std::net::IpAddr;

use dicom_dictionary_std::uids;
use dicom_ul::pdu::{
    AssociationAC, AssociationRJServiceProviderASCEReason, AssociationRJServiceUserReason, AssociationRJSource,
    AssociationRQ, PresentationContextProposed, PresentationContextResult, PresentationContextResultReason,
    RequestorRoles, UserVariableItem,
};

use super::CallingAe;
use super::syntaxes::{Preference, is_storage, is_volume_storage};
use crate::service::remote::association;

const ASYNC_OPERATIONS_WINDOW: u8 = 0x53;
const SYNCHRONOUS_WINDOW: [u8; 4] = [0, 1, 0, 1];
/// Storage at level 0, no promise about signatures, and no coercion of attributes (PS3.4 section B.3.1).
const STORAGE_EXTENDED_NEGOTIATION: [u8; 6] = [0; 6];

/// The accepted presentation contexts, by id.
pub type PresentationContexts = BTreeMap<u8, PresentationContext>;

pub struct PresentationContext {
    pub sop_class: String,
    pub transfer_syntax: String,
}

/// The reason for a permanent rejection, if there is one.
pub fn rejection_reason(
    request: &AssociationRQ,
    from: IpAddr,
    ae_title: &str,
    callers: &[CallingAe],
) -> Option<AssociationRJSource> {
    if request.protocol_version & 1 == 0 {
        let reason = AssociationRJServiceProviderASCEReason::ProtocolVersionNotSupported;
        return Some(AssociationRJSource::ServiceProviderASCE(reason));
    }
    let calling = unpadded(&request.calling_ae_title);
    let reason = if unpadded(&request.application_context_name) != association::APPLICATION_CONTEXT {
        AssociationRJServiceUserReason::ApplicationContextNameNotSupported
    } else if !callers.is_empty() && !callers.iter().any(|caller| caller.matches(calling, from)) {
        AssociationRJServiceUserReason::CallingAETitleNotRecognized
    } else if unpadded(&request.called_ae_title) != ae_title {
        AssociationRJServiceUserReason::CalledAETitleNotRecognized
    } else {
        return None;
    };
    Some(AssociationRJSource::ServiceUser(reason))
}

pub fn accept(request: &AssociationRQ) -> (AssociationAC, PresentationContexts) {
    let mut contexts = PresentationContexts::new();
    let mut results = Vec::new();
    // Context ids are odd bytes, so a valid request has at most 128.
    let proposals = &request.presentation_contexts[..request.presentation_contexts.len().min(128)];
    for proposed in proposals {
        let (reason, transfer_syntax) = match choose(proposed, proposals, &request.user_variables) {
            Ok(chosen) => {
                let sop_class = unpadded(&proposed.abstract_syntax).into();
                contexts.insert(proposed.id, PresentationContext { sop_class, transfer_syntax: chosen.into() });
                (PresentationContextResultReason::Acceptance, chosen)
            }
            Err(reason) => (reason, uids::IMPLICIT_VR_LITTLE_ENDIAN),
        };
        results.push(PresentationContextResult { id: proposed.id, reason, transfer_syntax: transfer_syntax.into() });
    }
    let mut user_variables = association::user_information();
    // Sub-items are ordered by item type, which puts some before the implementation version name and some after.
    let version = user_variables.pop();
    let (terms, others): (Vec<_>, Vec<_>) = (request.user_variables.iter().filter_map(negotiate_item))
        .partition(|item| matches!(item, UserVariableItem::SopClassExtendedNegotiationSubItem(..)));
    user_variables.extend(others.into_iter().chain(version).chain(terms));
    let acceptance = AssociationAC {
        protocol_version: 1,
        calling_ae_title: request.calling_ae_title.clone(),
        called_ae_title: request.called_ae_title.clone(),
        application_context_name: association::APPLICATION_CONTEXT.into(),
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
    let sop_class = unpadded(&proposed.abstract_syntax);
    if sop_class != uids::VERIFICATION && !is_storage(sop_class) {
        return Err(PresentationContextResultReason::AbstractSyntaxNotSupported);
    }
    let will_not_send = |item: &UserVariableItem| matches!(item, UserVariableItem::ScuScpRoleSelectionSubItem(of, roles) if unpadded(of) == sop_class && !roles.scu);
    if terms.iter().any(will_not_send) {
        return Err(PresentationContextResultReason::UserRejection);
    }
    // Reject a transfer syntax that we cannot decode if the sender also offers a lossless one that we can.
    let offers = all.iter().filter(|other| unpadded(&other.abstract_syntax) == sop_class);
    let must_read =
        is_volume_storage(sop_class) && offers.flat_map(ranked).any(|(rank, _)| rank == Preference::Lossless);
    // On a tie take the first, since senders list first the syntax that needs no transcoding.
    let usable = ranked(proposed).filter(|(rank, _)| rank.has_readable_pixels() || !must_read);
    let best = usable.min_by_key(|&(rank, _)| rank);
    best.map(|(_, uid)| uid).ok_or(PresentationContextResultReason::TransferSyntaxesNotSupported)
}

fn ranked(proposed: &PresentationContextProposed) -> impl Iterator<Item = (Preference, &str)> {
    proposed.transfer_syntaxes.iter().map(|uid| unpadded(uid)).filter_map(|uid| Some((Preference::of(uid)?, uid)))
}

/// Some senders abort if a proposed sub-item gets no reply. User identity is not checked, so it gets none.
fn negotiate_item(item: &UserVariableItem) -> Option<UserVariableItem> {
    Some(match item {
        UserVariableItem::Unknown(ASYNC_OPERATIONS_WINDOW, _) => {
            UserVariableItem::Unknown(ASYNC_OPERATIONS_WINDOW, SYNCHRONOUS_WINDOW.into())
        }
        UserVariableItem::ScuScpRoleSelectionSubItem(sop_class, roles) => UserVariableItem::ScuScpRoleSelectionSubItem(
            sop_class.clone(),
            RequestorRoles { scu: roles.scu, scp: false },
        ),
        UserVariableItem::SopClassExtendedNegotiationSubItem(sop_class, _) if is_storage(unpadded(sop_class)) => {
            UserVariableItem::SopClassExtendedNegotiationSubItem(sop_class.clone(), STORAGE_EXTENDED_NEGOTIATION.into())
        }
        _ => return None,
    })
}

/// Names should not be padded with nulls here, but often are.
fn unpadded(name: &str) -> &str {
    name.trim_matches(['\0', ' '])
}
