namespace DigitalTwin.Connectors.Storage;

/// <summary>The storage format. Its version is the number of migrations applied, kept in SQLite's <c>user_version</c>.</summary>
internal static class Schema
{
    /// <summary>"DTwn", which tells a store from any other SQLite file.</summary>
    private const long ApplicationId = 0x4454776E;

    /// <summary>A released migration is never edited: a change of format is a new entry at the end.</summary>
    public static readonly string[] Migrations =
    [
        """
        CREATE TABLE marks (name TEXT PRIMARY KEY, value) WITHOUT ROWID;
        CREATE TABLE journal (
          sequence INTEGER PRIMARY KEY, count INTEGER NOT NULL, received INTEGER NOT NULL, checksum INTEGER NOT NULL, events BLOB NOT NULL);
        CREATE TABLE receipts (id INTEGER PRIMARY KEY, packets BLOB NOT NULL);
        CREATE TABLE discovered (machine TEXT PRIMARY KEY, type TEXT NOT NULL) WITHOUT ROWID;
        CREATE TABLE twins (machine TEXT NOT NULL UNIQUE, checksum INTEGER NOT NULL, ledger BLOB NOT NULL, state BLOB NOT NULL);
        CREATE TABLE checkpoints (machine TEXT NOT NULL, slot INTEGER NOT NULL, checksum INTEGER NOT NULL, state BLOB NOT NULL, UNIQUE (machine, slot));
        CREATE TABLE trails (
          machine TEXT NOT NULL, slot INTEGER NOT NULL, number INTEGER NOT NULL, point BLOB NOT NULL, PRIMARY KEY (machine, slot)) WITHOUT ROWID;
        CREATE TABLE retained (topic TEXT NOT NULL UNIQUE, payload BLOB NOT NULL);
        CREATE TABLE mqtt_outbox (id INTEGER PRIMARY KEY, topic TEXT NOT NULL, retain INTEGER NOT NULL, payload BLOB NOT NULL);
        CREATE TABLE influx_outbox (id INTEGER PRIMARY KEY, points INTEGER NOT NULL, lines TEXT NOT NULL);
        CREATE TABLE set_aside (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, reason TEXT NOT NULL, line TEXT NOT NULL);
        """,

        // Format 2 has the same tables. Its journal has a new kind of event and its twins keep a longer past, which format 1's reader would lose.
        "SELECT 1",

        """
        CREATE TABLE work_orders (id TEXT NOT NULL UNIQUE COLLATE NOCASE, machine TEXT NOT NULL, pending INTEGER NOT NULL, body BLOB NOT NULL);
        CREATE INDEX pending_orders ON work_orders (machine) WHERE pending;
        CREATE TABLE webhook_outbox (id INTEGER PRIMARY KEY, receiver INTEGER NOT NULL, subject TEXT NOT NULL, message TEXT NOT NULL, body BLOB NOT NULL);
        CREATE INDEX webhook_turns ON webhook_outbox (receiver, subject);
        """,
    ];

    /// <summary>Brings the store up to date in one transaction, after a copy of any older format has been put beside it.</summary>
    public static void Migrate(Database database, IReadOnlyList<string> migrations)
    {
        var version = Version(database, migrations.Count);
        if (version == migrations.Count)
        {
            return;
        }

        if (version > 0)
        {
            var copy = $"{database.Path}.format-{version}";
            File.Delete(copy);
            database.Execute("VACUUM INTO $1", copy);
        }

        database.Write(
            () =>
            {
                migrations.Skip(version).ToList().ForEach(migration => database.Execute(migration));
                database.Pragma($"application_id = {ApplicationId}");
                database.Pragma($"user_version = {migrations.Count}");
            },
            flush: true);
    }

    /// <summary>The store's format, or a refusal if the file is not a store that this release can read.</summary>
    public static int Version(Database database, int newest)
    {
        var version = (long)database.Pragma("user_version")!;
        if (version > newest)
        {
            throw new StoreException($"The store {database.Path} has format {version}, from a later release. This release reads formats up to {newest}.");
        }

        var isOurs = version > 0 ? (long)database.Pragma("application_id")! == ApplicationId : database.Number("SELECT count(*) FROM sqlite_schema") == 0;
        return isOurs
            ? (int)version
            : throw new StoreException($"{database.Path} is a database of some other program. Set Storage:Directory to another folder.");
    }
}
