namespace DigitalTwin.Connectors.Storage;

/// <summary>The worker's SQLite file: the journal of events, the twins' state, and the outboxes.</summary>
internal sealed class Store : IDisposable
{
    /// <summary>SQLite's write-ahead log is cut back to this after a burst, so that it does not keep the disk.</summary>
    private const int LargestLogBytes = 64 << 20;

    public const string FileName = "digitaltwin.db";

    /// <summary>A larger store is checked without its journal, so that a restart stays quick. Damage there is found when it is read.</summary>
    private const long LargestCheckedWhole = 200L << 20;

    private readonly FileStream? _claim;
    private readonly long _pageSize;

    private Store(Database database, FileStream? claim, StorageOptions options)
    {
        (Database, _claim, MaxBytes) = (database, claim, (long)options.MaxMegabytes << 20);
        _pageSize = (long)database.Pragma("page_size")!;
        Marks = new Marks(database);
        Journal = new Journal(database, Marks);
        Twins = new TwinTable(database);
        Trails = new Trails(database);
        Orders = new OrderTable(database);
        WebhookOutbox = new WebhookOutbox(database);
        MqttOutbox = new MqttOutbox(database);
        InfluxOutbox = new InfluxOutbox(database, MaxBytes);
    }

    public Database Database { get; }

    public Marks Marks { get; }

    public Journal Journal { get; }

    public TwinTable Twins { get; }

    public Trails Trails { get; }

    public OrderTable Orders { get; }

    public WebhookOutbox WebhookOutbox { get; }

    public MqttOutbox MqttOutbox { get; }

    public InfluxOutbox InfluxOutbox { get; }

    public long MaxBytes { get; }

    public long UsedBytes => _pageSize * ((long)Database.Pragma("page_count")! - (long)Database.Pragma("freelist_count")!);

    /// <summary>Opens the store as its only owner, creating or upgrading it as needed.</summary>
    public static Store Open(StorageOptions options)
    {
        var claim = Claim(options.Directory);
        return Open(options, claim, database =>
        {
            Schema.Version(database, Schema.Migrations.Length);
            CheckIntegrity(database);
            database.Pragma("journal_mode = WAL");
            database.Pragma($"journal_size_limit = {LargestLogBytes}");

            // Many commits scan the whole cache, so a larger one costs more than it saves.
            database.Pragma("cache_size = -8192");
            Schema.Migrate(database, Schema.Migrations);
        });
    }

    /// <summary>Opens an existing store beside the worker that may be running on it.</summary>
    public static Store Visit(StorageOptions options) => File.Exists(Path.Combine(options.Directory, FileName))
        ? Open(options, null, RequireCurrentFormat)
        : throw new StoreException($"There is no store in {options.Directory}. The worker creates it when it first runs.");

    /// <summary>Writes a consistent copy, while the worker goes on.</summary>
    public void Backup(string file)
    {
        // Under its own name only when whole, so that a copy cut short is never taken for a backup.
        var partial = file + ".partial";
        File.Create(partial).Dispose();
        Database.Execute("VACUUM INTO $1", partial);
        File.Move(partial, file);
    }

    /// <summary>
    /// Whether there is room for more events. Intake stops at the limit, while the twins may go past it to finish the journal:
    /// a hard limit would leave no room for the very commits that let space be freed.
    /// </summary>
    public void EnsureRoom()
    {
        if (UsedBytes >= MaxBytes)
        {
            throw new StoreException($"The store {Database.Path} has reached Storage:MaxMegabytes with outputs that are not delivered yet.", canPass: true);
        }
    }

    public void Dispose()
    {
        Database.Dispose();
        _claim?.Dispose();
    }

    private static Store Open(StorageOptions options, FileStream? claim, Action<Database> prepare)
    {
        Database? database = null;
        try
        {
            database = new Database(Path.Combine(options.Directory, FileName));
            prepare(database);
            return new Store(database, claim, options);
        }
        catch
        {
            database?.Dispose();
            claim?.Dispose();
            throw;
        }
    }

    /// <summary>The system releases the lock when the process ends, however it ends.</summary>
    private static FileStream Claim(string directory)
    {
        var path = Path.Combine(directory, "worker.lock");
        try
        {
            Directory.CreateDirectory(directory);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException busy) when (File.Exists(path) && !CanRead(path))
        {
            throw new StoreException(
                $"Another worker is already using the store in {directory}. Stop it, or give this one its own Storage:Directory.", cause: busy);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            throw new StoreException($"Storage:Directory {directory} cannot be written: {refused.Message}", cause: refused);
        }
    }

    private static void RequireCurrentFormat(Database database)
    {
        if (Schema.Version(database, Schema.Migrations.Length) < Schema.Migrations.Length)
        {
            throw new StoreException($"The store {database.Path} has an older format. Start the worker once to upgrade it.");
        }
    }

    private static bool CanRead(string path)
    {
        try
        {
            File.OpenRead(path).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static void CheckIntegrity(Database database)
    {
        var checks = new FileInfo(database.Path).Length <= LargestCheckedWhole
            ? ["quick_check"]
            : database.Query(
                "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT IN ('journal', 'checkpoints', 'trails')",
                row => $"quick_check({row.GetString(0)})");
        if (checks.Select(check => (string)database.Pragma(check)!).FirstOrDefault(verdict => verdict != "ok") is { } fault)
        {
            throw StoreException.Damaged(database.Path, Core.Spelling.Quote(fault));
        }
    }
}
