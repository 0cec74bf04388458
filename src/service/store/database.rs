//! Connection pools and transactions for SQLite and PostgreSQL. Write transactions are serialised on both.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use apalis_postgres::PostgresStorage;
use apalis_sqlite::SqliteStorage;
use sqlx::migrate::Migrator;
use sqlx::pool::PoolConnection;
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, PgPool, Postgres, Sqlite, SqlitePool};

use super::StoreError;
use super::notifier::{Event, Notifier};
use super::sql::{Connection, FromRow, Sql, sql, with_timeout};

const MAX_CONNECTIONS: u32 = 10;
/// After this, a request fails with the database reported as unavailable.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// The PostgreSQL advisory lock that serialises transactions. Its bytes spell "angiomap".
const ADVISORY_LOCK_KEY: i64 = 0x616e_6769_6f6d_6170;

pub struct Database {
    pools: Pools,
    pub notifier: Arc<Notifier>,
}

enum Pools {
    /// `writer` has one connection: SQLite allows one writer, and a pool's queue is fair while busy retries are not.
    Sqlite {
        writer: SqlitePool,
        readers: SqlitePool,
    },
    Postgres(PgPool),
}

pub enum PooledConnection {
    Sqlite(PoolConnection<Sqlite>),
    Postgres(PoolConnection<Postgres>),
}

/// Rolled back when dropped.
pub struct Transaction {
    open: BackendTransaction,
    notifier: Arc<Notifier>,
    events: Vec<Event>,
}

enum BackendTransaction {
    Sqlite(sqlx::Transaction<'static, Sqlite>),
    Postgres(sqlx::Transaction<'static, Postgres>),
}

impl Database {
    pub async fn sqlite(file: &Path) -> Result<Self, StoreError> {
        let options = SqliteConnectOptions::new()
            .filename(file)
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            // An accepted job must survive a power cut.
            .synchronous(SqliteSynchronous::Full)
            // Records hold file names, which may name a patient.
            .pragma("secure_delete", "ON")
            .busy_timeout(Duration::from_secs(30));
        let writer = SqlitePoolOptions::new().max_connections(1).connect_with(options.clone()).await?;
        let readers = SqlitePoolOptions::new().connect_lazy_with(options.pragma("query_only", "ON"));
        Ok(Self { pools: Pools::Sqlite { writer, readers }, notifier: Arc::default() })
    }

    pub async fn postgres(url: &str) -> Result<Self, StoreError> {
        let options = url.parse::<PgConnectOptions>()?.application_name("angiomap").options([
            // A process that hangs in a transaction must not keep the advisory lock.
            ("idle_in_transaction_session_timeout", "20s"),
            ("synchronous_commit", "on"),
            ("client_min_messages", "warning"),
        ]);
        // Connect once directly, because a pool reports a timeout without its cause.
        with_timeout(options.connect()).await?;
        let pool = PgPoolOptions::new().max_connections(MAX_CONNECTIONS).acquire_timeout(CONNECT_TIMEOUT);
        let (pool, notifier) = (pool.connect_lazy_with(options), Arc::<Notifier>::default());
        tokio::spawn(notifier.clone().relay(pool.clone()));
        Ok(Self { pools: Pools::Postgres(pool), notifier })
    }

    /// Brings the schema up to this version.
    pub async fn migrate(&self, version: i64) -> Result<(), StoreError> {
        match &self.pools {
            Pools::Sqlite { writer, .. } => {
                migrations().run_to(version, writer).await?;
                // Not `SqliteStorage::setup`, which would also stop SQLite from syncing to disk.
                Ok(SqliteStorage::migrations().run(writer).await?)
            }
            Pools::Postgres(pool) => {
                migrations().run_to(version, pool).await?;
                Ok(PostgresStorage::migrations().run(pool).await?)
            }
        }
    }

    pub fn is_local(&self) -> bool {
        matches!(self.pools, Pools::Sqlite { .. })
    }

    pub async fn read<T: FromRow>(&self, sql: Sql) -> Result<Vec<T>, StoreError> {
        Ok(self.acquire(false).await?.connection().read(sql).await?)
    }

    pub async fn find<T: FromRow>(&self, sql: Sql) -> Result<Option<T>, StoreError> {
        Ok(self.read(sql).await?.pop())
    }

    /// Executes one statement without taking the advisory lock. Returns the number of rows changed.
    pub async fn run(&self, sql: Sql) -> Result<u64, StoreError> {
        Ok(self.acquire(true).await?.connection().run(sql).await?)
    }

    pub async fn acquire(&self, to_write: bool) -> Result<PooledConnection, StoreError> {
        Ok(match &self.pools {
            Pools::Sqlite { writer, .. } if to_write => PooledConnection::Sqlite(writer.acquire().await?),
            Pools::Sqlite { readers, .. } => PooledConnection::Sqlite(readers.acquire().await?),
            Pools::Postgres(pool) => PooledConnection::Postgres(pool.acquire().await?),
        })
    }

    /// Waits until no other transaction of any process is open.
    pub async fn begin(&self) -> Result<Transaction, StoreError> {
        let open = match &self.pools {
            Pools::Sqlite { writer, .. } => BackendTransaction::Sqlite(writer.begin_with("BEGIN IMMEDIATE").await?),
            Pools::Postgres(pool) => {
                let mut open = with_timeout(pool.begin_with("BEGIN ISOLATION LEVEL READ COMMITTED")).await?;
                Connection::Postgres(&mut open)
                    .run(sql("SELECT pg_advisory_xact_lock($1)").bind(ADVISORY_LOCK_KEY))
                    .await?;
                BackendTransaction::Postgres(open)
            }
        };
        Ok(Transaction { open, notifier: self.notifier.clone(), events: Vec::new() })
    }

    /// A read-only transaction with a consistent view, which does not block writers.
    pub async fn snapshot(&self) -> Result<Transaction, StoreError> {
        let open = match &self.pools {
            Pools::Sqlite { readers, .. } => BackendTransaction::Sqlite(readers.begin().await?),
            Pools::Postgres(pool) => {
                BackendTransaction::Postgres(pool.begin_with("BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY").await?)
            }
        };
        Ok(Transaction { open, notifier: self.notifier.clone(), events: Vec::new() })
    }

    /// SQLite's write-ahead log would otherwise keep deleted records until it is overwritten.
    pub async fn truncate_wal(&self) -> Result<(), StoreError> {
        if self.is_local() {
            self.run(sql("PRAGMA wal_checkpoint(TRUNCATE)")).await?;
        }
        Ok(())
    }

    /// Closing the last connection checkpoints SQLite's write-ahead log.
    pub async fn close(&self) {
        match &self.pools {
            Pools::Sqlite { writer, readers } => {
                readers.close().await;
                writer.close().await;
            }
            Pools::Postgres(pool) => pool.close().await,
        }
    }
}

pub fn latest_schema() -> i64 {
    migrations().iter().map(|migration| migration.version).max().unwrap_or_default()
}

fn migrations() -> Migrator {
    let mut migrations = sqlx::migrate!("src/service/store/migrations");
    // The queue's migrations are listed under the default name.
    migrations.dangerous_set_table_name("record_migrations");
    migrations
}

impl PooledConnection {
    pub fn connection(&mut self) -> Connection<'_> {
        match self {
            Self::Sqlite(connection) => Connection::Sqlite(connection),
            Self::Postgres(connection) => Connection::Postgres(connection),
        }
    }
}

impl Transaction {
    pub(super) fn connection(&mut self) -> Connection<'_> {
        match &mut self.open {
            BackendTransaction::Sqlite(open) => Connection::Sqlite(open),
            BackendTransaction::Postgres(open) => Connection::Postgres(open),
        }
    }

    /// Returns how many rows it changed.
    pub(super) async fn run(&mut self, sql: Sql) -> Result<u64, StoreError> {
        Ok(self.connection().run(sql).await?)
    }

    pub(super) async fn read<T: FromRow>(&mut self, sql: Sql) -> Result<Vec<T>, StoreError> {
        Ok(self.connection().read(sql).await?)
    }

    pub(super) async fn find<T: FromRow>(&mut self, sql: Sql) -> Result<Option<T>, StoreError> {
        Ok(self.read(sql).await?.pop())
    }

    /// Notifies all processes of the event when the transaction commits.
    pub(super) fn notify_on_commit(&mut self, event: Event) {
        if !self.events.contains(&event) {
            self.events.push(event);
        }
    }

    /// An error does not prove a rollback: the commit may have succeeded and its reply been lost.
    pub async fn commit(self) -> Result<(), StoreError> {
        match self.open {
            BackendTransaction::Sqlite(open) => open.commit().await?,
            BackendTransaction::Postgres(mut open) => {
                for event in &self.events {
                    Connection::Postgres(&mut open).run(event.broadcast()).await?;
                }
                with_timeout(open.commit()).await?;
            }
        }
        self.events.iter().for_each(|&event| self.notifier.notify(event));
        Ok(())
    }
}
