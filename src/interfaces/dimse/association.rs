//! One association, from its request to its release.

use std::net::IpAddr;
use std::time::Duration;

use dicom_dictionary_std::uids;
use dicom_ul::pdu::{
    AbortRQSource, AssociationRJ, AssociationRJResult, AssociationRJServiceProviderPresentationReason,
    AssociationRJSource, AssociationRQ, PDataValueType, Pdu,
};
use tokio::time::timeout;

use super::Listener;
use super::negotiate::{self, Context};
use crate::service::jobs::{Jobs, Refusal};
use crate::service::remote::command::{self, Command};
use crate::service::remote::link::{Link, LinkError, Stream};
use crate::service::remote::part10;

/// For a new connection to ask for an association.
const GREETING: Duration = Duration::from_secs(30);

const CLASS_NOT_SUPPORTED: u16 = 0x0122;
const UNRECOGNISED_OPERATION: u16 = 0x0211;

/// A status and its comment.
type Answer = (u16, &'static str);

pub async fn serve(listener: &Listener, stream: impl Stream, peer: IpAddr) {
    let mut link = Link::new(stream);
    match converse(listener, &mut link, peer).await {
        Ok(last_word) => link.part(&last_word).await,
        Err(error) => {
            // Monitors probe a port by connecting and hanging up.
            if matches!(error, LinkError::Lost(_)) {
                tracing::debug!(%error, "association ended");
            } else {
                tracing::warn!(%error, "association ended");
            }
            link.abort(&error).await;
        }
    }
}

/// Returns the unit that ends the association.
async fn converse(listener: &Listener, link: &mut Link<impl Stream>, peer: IpAddr) -> Result<Pdu, LinkError> {
    let jobs = &listener.jobs;
    let stopping = Pdu::AbortRQ { source: AbortRQSource::ServiceUser };
    let Some(first) = jobs.draining.run_until_cancelled(timeout(GREETING, link.read())).await else {
        return Ok(stopping);
    };
    let Pdu::AssociationRQ(request) = first.map_err(|_| LinkError::Silent)?? else { return Err(LinkError::OutOfTurn) };
    if let Some(objection) = negotiate::objection(&request, peer, &jobs.settings.title, &listener.callers) {
        return Ok(reject(&request, AssociationRJResult::Permanent, objection));
    }
    let Ok(_place) = listener.associations.try_acquire() else {
        let full = AssociationRJServiceProviderPresentationReason::LocalLimitExceeded;
        return Ok(reject(
            &request,
            AssociationRJResult::Transient,
            AssociationRJSource::ServiceProviderPresentation(full),
        ));
    };
    let (acceptance, contexts) = negotiate::accept(&request);
    link.heed(&request.user_variables);
    link.write(&acceptance.into()).await?;

    let mut stored = 0_u64;
    while let Some(next) = jobs.draining.run_until_cancelled(link.read_command()).await {
        let Some((id, command)) = next? else {
            tracing::info!(caller = ?request.calling_ae_title, stored, "association released");
            return Ok(Pdu::ReleaseRP);
        };
        let context = contexts.get(&id).ok_or(LinkError::Malformed("a message in a context that was not accepted"))?;
        let (status, comment) = perform(jobs, link, id, context, &command).await?;
        if status != command::SUCCESS {
            tracing::warn!(status = %format_args!("{status:04X}"), comment, "request refused");
        }
        stored += u64::from(status == command::SUCCESS && command.kind == command::STORE);
        link.write_part(id, PDataValueType::Command, &command.answer(status, comment).to_bytes()).await?;
    }
    Ok(stopping)
}

fn reject(request: &AssociationRQ, result: AssociationRJResult, source: AssociationRJSource) -> Pdu {
    let (caller, called) = (&request.calling_ae_title, &request.called_ae_title);
    tracing::warn!(?caller, ?called, reason = %source, "association rejected");
    AssociationRJ { result, source }.into()
}

async fn perform(
    jobs: &Jobs,
    link: &mut Link<impl Stream>,
    id: u8,
    context: &Context,
    command: &Command,
) -> Result<Answer, LinkError> {
    let mut data_set = DataSet { link, context: id, ended: !command.has_data };
    let answer = match command.kind {
        command::ECHO => (command::SUCCESS, ""),
        command::STORE if context.sop_class == uids::VERIFICATION => (CLASS_NOT_SUPPORTED, "not a storage context"),
        command::STORE if !command.has_data => (Refusal::CANNOT_UNDERSTAND, "the request has no data set"),
        command::STORE => {
            let header = part10::header(&context.sop_class, &command.sop_instance, &context.transfer_syntax);
            store(jobs, header, &mut data_set).await?
        }
        kind if kind & command::RESPONSE != 0 => return Err(LinkError::OutOfTurn),
        _ => (UNRECOGNISED_OPERATION, "only C-ECHO and C-STORE are served"),
    };
    // A refusal waits for the end of its request, so that the association can go on.
    while data_set.next().await?.is_some() {}
    Ok(answer)
}

/// Answers with success only once the instance is safely on disk.
async fn store(jobs: &Jobs, header: Vec<u8>, data_set: &mut DataSet<'_, impl Stream>) -> Result<Answer, LinkError> {
    let refused = |refusal: Refusal| Ok((refusal.status, refusal.comment));
    let mut arrival = match jobs.store.start_arrival().await {
        Ok(arrival) => arrival,
        Err(error) => return refused(error.into()),
    };
    let mut next = Some(header);
    while let Some(bytes) = next {
        if let Err(error) = arrival.write(&bytes).await {
            return refused(error.into());
        }
        if arrival.size() > jobs.settings.config.limits.upload_bytes() {
            return Ok((Refusal::OUT_OF_RESOURCES, "it is larger than the limit for an upload"));
        }
        next = data_set.next().await?;
    }
    jobs.receive(arrival, None).await.map_or_else(refused, |_| Ok((command::SUCCESS, "")))
}

/// The data set of a request, as it arrives.
struct DataSet<'a, S> {
    link: &'a mut Link<S>,
    context: u8,
    ended: bool,
}

impl<S: Stream> DataSet<'_, S> {
    async fn next(&mut self) -> Result<Option<Vec<u8>>, LinkError> {
        if self.ended {
            return Ok(None);
        }
        let fragment = self.link.read_more(self.context, PDataValueType::Data).await?;
        self.ended = fragment.is_last;
        Ok(Some(fragment.data))
    }
}
