//! Where the API serves a job and its results.

pub fn job_url(id: &str) -> String {
    format!("/v1/jobs/{id}")
}

pub fn result_url(job: &str, name: &str) -> String {
    format!("{}/results/{name}", job_url(job))
}
