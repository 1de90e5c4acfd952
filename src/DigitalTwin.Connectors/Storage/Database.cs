using Microsoft.Data.Sqlite;

namespace DigitalTwin.Connectors.Storage;

/// <summary>One SQLite connection that threads take in turn, with its statements kept prepared. Parameters are $1, $2 and so on.</summary>
internal sealed class Database : IDisposable
{
    private readonly Lock _turn = new();
    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _statements = [];

    public Database(string path)
    {
        Path = path;
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = 10 }.ToString());
        Use(() =>
        {
            _connection.Open();
            return true;
        });
    }

    public string Path { get; }

    /// <summary>Does the work in one transaction.</summary>
    /// <param name="flush">
    /// Whether to wait for the disk, which a message's acknowledgement must. Other commits survive a crash of the process
    /// without that, and after a power cut they are redone from the journal.
    /// </param>
    public void Write(Action work, bool flush = false) => Use(() =>
    {
        Pragma(flush ? "synchronous = FULL" : "synchronous = NORMAL");
        Execute("BEGIN IMMEDIATE");
        try
        {
            work();
            return Execute("COMMIT");
        }
        finally
        {
            // SQLite rolls back by itself on some errors.
            if (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
            {
                Execute("ROLLBACK");
            }
        }
    });

    public int Execute(string sql, params object?[] values) => Use(() => Prepare(sql, values).ExecuteNonQuery());

    public long Number(string sql, params object?[] values) => Use(() => Prepare(sql, values).ExecuteScalar() as long? ?? 0);

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values) => Use(() =>
    {
        using var reader = Prepare(sql, values).ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    });

    /// <summary>Many pragmas act when they are prepared, so none is kept.</summary>
    public object? Pragma(string pragma) => Use(() =>
    {
        using var command = new SqliteCommand($"PRAGMA {pragma}", _connection);
        return command.ExecuteScalar();
    });

    public void Dispose()
    {
        lock (_turn)
        {
            foreach (var statement in _statements.Values)
            {
                statement.Dispose();
            }

            _connection.Dispose();
        }
    }

    private T Use<T>(Func<T> work)
    {
        lock (_turn)
        {
            try
            {
                return work();
            }
            catch (SqliteException failure)
            {
                throw StoreException.From(failure, Path);
            }
            catch (InvalidCastException wrongType)
            {
                throw StoreException.Damaged(Path, "a value is of the wrong type", wrongType);
            }
        }
    }

    private SqliteCommand Prepare(string sql, object?[] values)
    {
        if (!_statements.TryGetValue(sql, out var command))
        {
            _statements[sql] = command = new SqliteCommand(sql, _connection);
            command.Parameters.AddRange(values.Select((_, index) => new SqliteParameter { ParameterName = $"${index + 1}" }));
        }

        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters[index].Value = values[index] ?? DBNull.Value;
        }

        return command;
    }
}
