//! A bucket on an S3 server, reached with the usual `AWS_*` variables.

use std::time::Duration;

use object_store::aws::{AmazonS3, AmazonS3Builder, AmazonS3ConfigKey as Setting};
use object_store::prefix::PrefixStore;
use object_store::{ClientConfigKey as Client, RetryConfig};

use super::StoreError;

/// Without one of these, `object_store` would query the cloud's instance metadata service.
const CREDENTIALS: [Setting; 5] = [
    Setting::AccessKeyId,
    Setting::WebIdentityTokenFile,
    Setting::ContainerCredentialsRelativeUri,
    Setting::ContainerCredentialsFullUri,
    Setting::MetadataEndpoint,
];

/// `url` is `s3://BUCKET` or `s3://BUCKET/PREFIX`.
pub fn open(url: &str) -> Result<PrefixStore<AmazonS3>, StoreError> {
    let place = url.strip_prefix("s3://").filter(|place| !place.is_empty());
    let place = place.ok_or(StoreError::Unusable("the S3 URL has the form s3://BUCKET or s3://BUCKET/PREFIX"))?;
    let (bucket, prefix) = place.split_once('/').unwrap_or((place, ""));
    let builder = AmazonS3Builder::from_env();
    if CREDENTIALS.iter().all(|setting| builder.get_config_value(setting).is_none()) {
        return Err(StoreError::Unusable("S3 needs credentials; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY"));
    }
    let endpoint = builder.get_config_value(&Setting::S3Endpoint).or(builder.get_config_value(&Setting::Endpoint));
    let is_plain = endpoint.is_some_and(|endpoint| endpoint.starts_with("http://")).to_string();
    let bucket = builder
        .with_bucket_name(bucket)
        .with_config(Setting::Client(Client::AllowHttp), &is_plain)
        .with_config(Setting::Client(Client::NoSystemCertificates), &is_plain)
        // `Timeout` covers a whole download, however large.
        .with_config(Setting::Client(Client::Timeout), "6h")
        .with_config(Setting::Client(Client::ReadTimeout), "60s")
        // Few retries: an HTTP request should fail fast, and workers have their own retry loop.
        .with_retry(RetryConfig { max_retries: 3, retry_timeout: Duration::from_secs(10), ..RetryConfig::default() })
        .build()?;
    Ok(PrefixStore::new(bucket, prefix))
}
