//! Prometheus metrics. Counters and histograms are per process; most gauges are read from the store.

use std::time::Duration;

use prometheus::core::Collector;
use prometheus::{GaugeVec, HistogramOpts, HistogramVec, IntCounterVec, Opts, Registry, TextEncoder};

use super::Jobs;
use crate::service::store::{DeliveryStatus, JobRecord, Status, StoreError};

const BUCKET_SECONDS: [f64; 11] = [0.01, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 120.0, 600.0];
const NO_LABELS: &[&str] = &[];

pub struct Metrics {
    registry: Registry,
    waits: HistogramVec,
    runs: HistogramVec,
    stages: HistogramVec,
    failures: IntCounterVec,
    instances: IntCounterVec,
    requests: IntCounterVec,
}

impl Default for Metrics {
    fn default() -> Self {
        let registry = Registry::new();
        let histogram = |name: &str, help: &str, labels| {
            add(&registry, HistogramVec::new(HistogramOpts::new(name, help).buckets(BUCKET_SECONDS.into()), labels))
        };
        let counter =
            |name: &str, help: &str, labels| add(&registry, IntCounterVec::new(Opts::new(name, help), labels));
        let metrics = Self {
            waits: histogram("angiomap_job_wait_seconds", "Time from acceptance to start.", NO_LABELS),
            runs: histogram("angiomap_job_run_seconds", "Time from start to success or failure.", NO_LABELS),
            stages: histogram("angiomap_stage_seconds", "Time in each stage of a job.", &["kind", "stage"]),
            failures: counter("angiomap_job_failures_total", "Jobs that failed.", &["kind", "code"]),
            instances: counter("angiomap_instances_total", "DICOM instances received.", &["outcome"]),
            requests: counter("angiomap_http_requests_total", "Requests answered.", &["route", "status"]),
            registry,
        };
        // A series that starts with its first event would hide that event from `rate`.
        ["stored", "refused"].iter().for_each(|outcome| metrics.instances.with_label_values(&[outcome]).reset());
        metrics
    }
}

impl Metrics {
    pub fn observe_run(&self, job: &JobRecord, ran: Duration) {
        let waited = job.started_at.map_or(0, |started| started - job.created_at);
        self.waits.with_label_values(NO_LABELS).observe(waited.max(0) as f64 / 1000.0);
        self.runs.with_label_values(NO_LABELS).observe(ran.as_secs_f64());
    }

    pub fn observe_stages(&self, kind: &str, stages: &[(&str, Duration)]) {
        for (stage, took) in stages {
            self.stages.with_label_values(&[kind, stage]).observe(took.as_secs_f64());
        }
    }

    pub fn count_failure(&self, kind: &str, code: &str) {
        self.failures.with_label_values(&[kind, code]).inc();
    }

    pub fn count_instance(&self, stored: bool) {
        self.instances.with_label_values(&[if stored { "stored" } else { "refused" }]).inc();
    }

    pub fn count_request(&self, route: &str, status: &str) {
        self.requests.with_label_values(&[route, status]).inc();
    }
}

impl Jobs {
    /// In Prometheus's text format. The store's gauges are omitted while it is unavailable.
    pub async fn metrics_page(&self) -> String {
        let gauges = Registry::new();
        let is_up = self.store.check().await.is_ok() & self.gauge_store(&gauges).await.is_ok();
        for (name, help, value) in [
            ("angiomap_storage_up", "Whether the records and the files can be used.", f64::from(is_up)),
            ("angiomap_admitted_bytes", "The expected memory of the jobs computing.", self.admission.admitted() as f64),
            (
                "angiomap_baseline_bytes",
                "The memory of the traced scans kept for edits.",
                self.baselines.bytes() as f64,
            ),
        ] {
            gauge(&gauges, name, help, NO_LABELS).with_label_values(NO_LABELS).set(value);
        }
        let families = [gauges.gather(), self.metrics.registry.gather()].concat();
        TextEncoder::new().encode_to_string(&families).expect("gathered families have names and values")
    }

    async fn gauge_store(&self, gauges: &Registry) -> Result<(), StoreError> {
        let counts = self.store.count_jobs().await?;
        let count = |status: &str| counts.get(status).map_or(0.0, |&count| count as f64);
        let jobs = gauge(gauges, "angiomap_jobs", "Jobs in the store.", &["status"]);
        Status::ALL.map(Status::name).iter().for_each(|status| jobs.with_label_values(&[status]).set(count(status)));
        for (name, help, value) in [
            ("angiomap_queue_depth", "Jobs that wait for a worker.", count(Status::Queued.name())),
            ("angiomap_queue_oldest_seconds", "How long the oldest has waited.", self.store.longest_wait().await?),
        ] {
            gauge(gauges, name, help, NO_LABELS).with_label_values(NO_LABELS).set(value);
        }
        let counts = self.store.count_deliveries().await?;
        for (sort, name, help) in [
            ("remote", "angiomap_deliveries", "Deliveries of the stored jobs' results."),
            ("webhook", "angiomap_webhooks", "Webhook calls about the stored jobs."),
        ] {
            let deliveries = gauge(gauges, name, help, &["status"]);
            for status in DeliveryStatus::ALL.map(DeliveryStatus::name) {
                let count = counts.get(&(sort.to_owned(), status.to_owned())).unwrap_or(&0);
                deliveries.with_label_values(&[status]).set(*count as f64);
            }
        }
        Ok(())
    }
}

fn gauge(registry: &Registry, name: &str, help: &str, labels: &[&str]) -> GaugeVec {
    add(registry, GaugeVec::new(Opts::new(name, help), labels))
}

fn add<M: Collector + Clone + 'static>(registry: &Registry, metric: prometheus::Result<M>) -> M {
    let metric = metric.expect("the name and the labels are valid");
    registry.register(Box::new(metric.clone())).expect("each name is used once");
    metric
}
