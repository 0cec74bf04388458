//! A query builder and a row type that work for both SQLite and PostgreSQL.

use std::time::Duration;

use futures_util::{Stream, TryStreamExt};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use sqlx::postgres::{PgColumn, PgRow};
use sqlx::query::Query;
use sqlx::sqlite::{SqliteColumn, SqliteRow};
use sqlx::{
    AssertSqlSafe, Column, Either, Encode, Executor, PgConnection, Row as _, SqliteConnection, Type, TypeInfo, ValueRef,
};

/// Without a timeout, a statement lost in a network partition would hang for ever.
const TIMEOUT: Duration = Duration::from_secs(40);

/// A statement. Its text comes only from string literals, and every value is a bound parameter.
pub struct Sql {
    text: String,
    values: Vec<Parameter>,
}

/// PostgreSQL needs to know the type of a null.
pub enum Parameter {
    Text(Option<String>),
    Integer(Option<i64>),
    Real(f64),
    Flag(bool),
}

pub enum Connection<'a> {
    Sqlite(&'a mut SqliteConnection),
    Postgres(&'a mut PgConnection),
}

/// Values by their column's name.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Row(pub Map<String, Value>);

pub trait FromRow: Sized {
    fn from_row(row: &Row) -> sqlx::Result<Self>;
}

pub fn sql(text: &'static str) -> Sql {
    Sql { text: text.to_owned(), values: Vec::new() }
}

impl Sql {
    /// Binds the next of `$1`, `$2`…
    pub fn bind(mut self, value: impl Into<Parameter>) -> Self {
        self.values.push(value.into());
        self
    }

    pub fn then(mut self, text: &'static str) -> Self {
        self.text += text;
        self
    }

    /// Appends a placeholder with its value.
    pub fn value(mut self, value: impl Into<Parameter>) -> Self {
        self.text += &format!("${}", self.values.len() + 1);
        self.bind(value)
    }

    /// Appends a list in brackets, for `IN`. It may be empty.
    pub fn list(self, values: impl IntoIterator<Item = impl Into<Parameter>>) -> Self {
        values.into_iter().fold(self.then("(NULL"), |sql, value| sql.then(", ").value(value)).then(")")
    }

    /// Appends `AND`, a comparison and its value, if there is one.
    pub fn and(self, comparison: &'static str, value: Option<&str>) -> Self {
        match value {
            Some(value) => self.then(" AND ").then(comparison).value(value),
            None => self,
        }
    }

    /// An `INSERT` for a row from a backup. `None` if a column name is not a plain identifier.
    pub fn insert(table: &'static str, row: Row) -> Option<Self> {
        let is_word = |name: &str| name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
        let (mut names, mut values) = (Vec::new(), Vec::new());
        for (name, value) in row.0 {
            values.push(match value {
                Value::Null => continue,
                Value::String(text) => text.into(),
                Value::Bool(flag) => flag.into(),
                number => number.as_i64().map(Parameter::from).or(number.as_f64().map(Parameter::from))?,
            });
            names.push(is_word(&name).then_some(name)?);
        }
        let places: Vec<_> = (1..=names.len()).map(|place| format!("${place}")).collect();
        Some(Self {
            text: format!("INSERT INTO {table} ({}) VALUES ({})", names.join(", "), places.join(", ")),
            values,
        })
    }

    fn query<D: sqlx::Database>(self) -> Query<'static, D, D::Arguments>
    where
        Option<String>: for<'q> Encode<'q, D> + Type<D>,
        Option<i64>: for<'q> Encode<'q, D> + Type<D>,
        f64: for<'q> Encode<'q, D> + Type<D>,
        bool: for<'q> Encode<'q, D> + Type<D>,
    {
        self.values.into_iter().fold(sqlx::query(AssertSqlSafe(self.text)), |query, value| match value {
            // PostgreSQL's text cannot hold a NUL.
            Parameter::Text(text) => query.bind(text.map(|text| text.replace('\0', "\u{fffd}"))),
            Parameter::Integer(number) => query.bind(number),
            Parameter::Real(number) => query.bind(number),
            Parameter::Flag(flag) => query.bind(flag),
        })
    }
}

impl Connection<'_> {
    /// Streams the rows to `take`, and returns the number of rows changed.
    pub async fn each(self, sql: Sql, take: &mut (dyn FnMut(Row) -> sqlx::Result<()> + Send)) -> sqlx::Result<u64> {
        match self {
            Self::Sqlite(connection) => {
                let steps =
                    connection.fetch_many(sql.query()).map_ok(|step| step.map_left(|done| done.rows_affected()));
                consume_rows(steps, |row| take(Row::of(row.columns(), |column| sqlite_value(&row, column))?)).await
            }
            Self::Postgres(connection) => {
                let steps =
                    connection.fetch_many(sql.query()).map_ok(|step| step.map_left(|done| done.rows_affected()));
                consume_rows(steps, |row| take(Row::of(row.columns(), |column| postgres_value(&row, column))?)).await
            }
        }
    }

    pub async fn run(self, sql: Sql) -> sqlx::Result<u64> {
        self.each(sql, &mut |_| Ok(())).await
    }

    pub async fn read<T: FromRow>(self, sql: Sql) -> sqlx::Result<Vec<T>> {
        let mut rows = Vec::new();
        let mut keep = |row| {
            rows.push(row);
            Ok(())
        };
        self.each(sql, &mut keep).await?;
        rows.iter().map(T::from_row).collect()
    }
}

async fn consume_rows<R>(
    mut steps: impl Stream<Item = sqlx::Result<Either<u64, R>>> + Unpin,
    mut take: impl FnMut(R) -> sqlx::Result<()>,
) -> sqlx::Result<u64> {
    let mut changed = 0;
    while let Some(step) = with_timeout(steps.try_next()).await? {
        match step {
            Either::Left(count) => changed += count,
            Either::Right(row) => take(row)?,
        }
    }
    Ok(changed)
}

pub async fn with_timeout<T, E: From<sqlx::Error>>(call: impl Future<Output = Result<T, E>>) -> Result<T, E> {
    tokio::time::timeout(TIMEOUT, call).await.map_err(|late| sqlx::Error::Io(late.into()))?
}

fn sqlite_value(row: &SqliteRow, column: &SqliteColumn) -> sqlx::Result<Value> {
    let (at, raw) = (column.ordinal(), row.try_get_raw(column.ordinal())?);
    Ok(match raw.type_info().name() {
        _ if raw.is_null() => Value::Null,
        _ if column.type_info().name() == "BOOLEAN" => row.try_get::<bool, _>(at)?.into(),
        "INTEGER" => row.try_get::<i64, _>(at)?.into(),
        "REAL" => row.try_get::<f64, _>(at)?.into(),
        _ => row.try_get::<String, _>(at)?.into(),
    })
}

fn postgres_value(row: &PgRow, column: &PgColumn) -> sqlx::Result<Value> {
    let at = column.ordinal();
    Ok(match column.type_info().name() {
        "VOID" => Value::Null,
        "BOOL" => row.try_get::<Option<bool>, _>(at)?.into(),
        "INT8" => row.try_get::<Option<i64>, _>(at)?.into(),
        "FLOAT8" => row.try_get::<Option<f64>, _>(at)?.into(),
        _ => row.try_get::<Option<String>, _>(at)?.into(),
    })
}

impl Row {
    fn of<C: Column>(columns: &[C], value: impl Fn(&C) -> sqlx::Result<Value>) -> sqlx::Result<Self> {
        columns.iter().map(|column| Ok((column.name().to_owned(), value(column)?))).collect::<Result<_, _>>().map(Self)
    }

    pub fn get<T: DeserializeOwned>(&self, column: &str) -> sqlx::Result<T> {
        let value = self.0.get(column).ok_or_else(|| sqlx::Error::ColumnNotFound(column.to_owned()))?;
        T::deserialize(value).map_err(|_| unreadable(column))
    }

    /// Whether the column exists and is not null.
    pub fn has(&self, column: &str) -> bool {
        self.0.get(column).is_some_and(|value| !value.is_null())
    }

    /// For a column that holds JSON as text.
    pub fn json<T: DeserializeOwned>(&self, column: &str) -> sqlx::Result<T> {
        serde_json::from_str(&self.get::<String>(column)?).map_err(|_| unreadable(column))
    }
}

/// The parser's own message would quote the record.
fn unreadable(column: &str) -> sqlx::Error {
    sqlx::Error::Decode(format!("a record's `{column}` cannot be read").into())
}

pub fn json(value: &impl serde::Serialize) -> Parameter {
    serde_json::to_string(value).expect("records have only text keys").into()
}

impl FromRow for Row {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        Ok(Self(row.0.clone()))
    }
}

/// The only column.
impl FromRow for String {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        row.get(row.0.keys().next().map_or("", String::as_str))
    }
}

macro_rules! bindable {
    ($($given:ty => $variant:ident($convert:expr)),*) => {$(
        impl From<$given> for Parameter {
            fn from(value: $given) -> Self {
                Self::$variant($convert(value))
            }
        }
    )*};
}

bindable!(
    String => Text(Some),
    &String => Text(|text: &String| Some(text.clone())),
    &str => Text(|text: &str| Some(text.to_owned())),
    Option<&str> => Text(|text: Option<&str>| text.map(str::to_owned)),
    i64 => Integer(Some),
    Option<i64> => Integer(std::convert::identity),
    f64 => Real(std::convert::identity),
    bool => Flag(std::convert::identity)
);
