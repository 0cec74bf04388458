//! The Storage and Verification SCP for one association. A C-STORE ends in [`Jobs::receive`].

use std::net::IpAddr;
use std::time::Duration;

use dicom_dictionary_std::uids;
use dicom_ul::pdu::{
    AbortRQSource, AssociationRJ, AssociationRJResult, AssociationRJServiceProviderPresentationReason,
    AssociationRJSource, AssociationRQ, PDataValueType, Pdu,
};
use tokio::time::timeout;

use super::Listener;
use super::negotiate::{self, PresentationContext};
use crate::service::jobs::{Jobs, StoreFailure};
use crate::service::remote::association::{Association, AssociationError, Stream};
use crate::service::remote::command::{self, Command};
use crate::service::remote::part10;

/// How long a new connection may take to send its A-ASSOCIATE-RQ (PS3.8 section 9.1.5).
const ARTIM_TIMEOUT: Duration = Duration::from_secs(30);

const SOP_CLASS_NOT_SUPPORTED: u16 = 0x0122;
const UNRECOGNISED_OPERATION: u16 = 0x0211;

/// The Status and Error Comment of a response.
type DimseStatus = (u16, &'static str);

pub async fn serve(listener: &Listener, stream: impl Stream, peer: IpAddr) {
    let mut association = Association::new(stream);
    match run_association(listener, &mut association, peer).await {
        Ok(final_pdu) => association.close_with(&final_pdu).await,
        Err(error) => {
            // Monitors probe a port by connecting and hanging up.
            if matches!(error, AssociationError::ConnectionLost(_)) {
                tracing::debug!(%error, "association ended");
            } else {
                tracing::warn!(%error, "association ended");
            }
            association.abort(&error).await;
        }
    }
}

/// Returns the PDU that ends the association.
async fn run_association(
    listener: &Listener,
    association: &mut Association<impl Stream>,
    peer: IpAddr,
) -> Result<Pdu, AssociationError> {
    let jobs = &listener.jobs;
    let stopping = Pdu::AbortRQ { source: AbortRQSource::ServiceUser };
    let Some(first) = jobs.draining.run_until_cancelled(timeout(ARTIM_TIMEOUT, association.read_pdu())).await else {
        return Ok(stopping);
    };
    let Pdu::AssociationRQ(request) = first.map_err(|_| AssociationError::Timeout)?? else {
        return Err(AssociationError::UnexpectedPdu);
    };
    if let Some(reason) = negotiate::rejection_reason(&request, peer, &jobs.settings.ae_title, &listener.callers) {
        return Ok(reject(&request, AssociationRJResult::Permanent, reason));
    }
    let Ok(_permit) = listener.associations.try_acquire() else {
        let full = AssociationRJServiceProviderPresentationReason::LocalLimitExceeded;
        return Ok(reject(
            &request,
            AssociationRJResult::Transient,
            AssociationRJSource::ServiceProviderPresentation(full),
        ));
    };
    let (acceptance, contexts) = negotiate::accept(&request);
    association.apply_max_pdu_length(&request.user_variables);
    association.write_pdu(&acceptance.into()).await?;

    let mut stored = 0_u64;
    while let Some(next) = jobs.draining.run_until_cancelled(association.read_command()).await {
        let Some((id, command)) = next? else {
            tracing::info!(caller = ?request.calling_ae_title, stored, "association released");
            return Ok(Pdu::ReleaseRP);
        };
        let context =
            contexts.get(&id).ok_or(AssociationError::Malformed("a message in a context that was not accepted"))?;
        let (status, comment) = handle_command(jobs, association, id, context, &command).await?;
        if status != command::SUCCESS {
            tracing::warn!(status = %format_args!("{status:04X}"), comment, "request refused");
        }
        stored += u64::from(status == command::SUCCESS && command.field == command::C_STORE_RQ);
        association
            .write_fragmented(id, PDataValueType::Command, &command.response(status, comment).to_bytes())
            .await?;
    }
    Ok(stopping)
}

fn reject(request: &AssociationRQ, result: AssociationRJResult, source: AssociationRJSource) -> Pdu {
    let (caller, called) = (&request.calling_ae_title, &request.called_ae_title);
    tracing::warn!(?caller, ?called, reason = %source, "association rejected");
    AssociationRJ { result, source }.into()
}

async fn handle_command(
    jobs: &Jobs,
    association: &mut Association<impl Stream>,
    id: u8,
    context: &PresentationContext,
    command: &Command,
) -> Result<DimseStatus, AssociationError> {
    let mut data_set = DataSet { association, context: id, ended: !command.has_data_set };
    let answer = match command.field {
        command::C_ECHO_RQ => (command::SUCCESS, ""),
        command::C_STORE_RQ if context.sop_class == uids::VERIFICATION => {
            (SOP_CLASS_NOT_SUPPORTED, "not a storage context")
        }
        command::C_STORE_RQ if !command.has_data_set => {
            (StoreFailure::CANNOT_UNDERSTAND, "the request has no data set")
        }
        command::C_STORE_RQ => {
            let header = part10::header(&context.sop_class, &command.sop_instance, &context.transfer_syntax);
            store(jobs, header, &mut data_set).await?
        }
        kind if kind & command::RESPONSE_BIT != 0 => return Err(AssociationError::UnexpectedPdu),
        _ => (UNRECOGNISED_OPERATION, "only C-ECHO and C-STORE are served"),
    };
    // Read the rest of a failed request before responding, so that the association stays usable.
    while data_set.next().await?.is_some() {}
    Ok(answer)
}

/// Answers with success only once the instance is safely on disk.
async fn store(
    jobs: &Jobs,
    header: Vec<u8>,
    data_set: &mut DataSet<'_, impl Stream>,
) -> Result<DimseStatus, AssociationError> {
    let refused = |failure: StoreFailure| Ok((failure.status, failure.comment));
    let mut instance = match jobs.store.start_instance().await {
        Ok(instance) => instance,
        Err(error) => return refused(error.into()),
    };
    let mut next = Some(header);
    while let Some(bytes) = next {
        if let Err(error) = instance.write(&bytes).await {
            return refused(error.into());
        }
        if instance.size() > jobs.settings.config.limits.upload_bytes() {
            return Ok((StoreFailure::OUT_OF_RESOURCES, "it is larger than the limit for an upload"));
        }
        next = data_set.next().await?;
    }
    jobs.receive(instance, None).await.map_or_else(refused, |_| Ok((command::SUCCESS, "")))
}

/// The data set of a request, as it arrives.
struct DataSet<'a, S> {
    association: &'a mut Association<S>,
    context: u8,
    ended: bool,
}

impl<S: Stream> DataSet<'_, S> {
    async fn next(&mut self) -> Result<Option<Vec<u8>>, AssociationError> {
        if self.ended {
            return Ok(None);
        }
        let fragment = self.association.read_next_fragment(self.context, PDataValueType::Data).await?;
        self.ended = fragment.is_last;
        Ok(Some(fragment.data))
    }
}
