using Microsoft.Data.Sqlite;

namespace DigitalTwin.Connectors.Storage;

/// <summary>The store cannot be used. The message says why and what to do.</summary>
internal sealed class StoreException(string message, bool canPass = false, Exception? cause = null) : IOException(message, cause)
{
    private const int Corrupt = 11, Full = 13, NotADatabase = 26;

    /// <summary>Whether trying again later may work, as it does once a full disk has room.</summary>
    public bool CanPass => canPass;

    public static StoreException Damaged(string path, string detail, Exception? cause = null) => new(
        $"The store {path} is damaged ({detail}), and has been left as it is. Restore a backup, or move its folder away to start afresh.", cause: cause);

    public static StoreException From(SqliteException failure, string path) => failure.SqliteErrorCode switch
    {
        Corrupt or NotADatabase => Damaged(path, failure.Message, failure),
        Full => new($"The store {path} has no room: its disk is full, or it has reached Storage:MaxMegabytes.", canPass: true, failure),
        _ => new($"The store {path} cannot be used; its disk may be full or read-only: {failure.Message}", canPass: true, failure),
    };
}
