using System.Globalization;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.Benchmarks.Worker;

/// <summary>The flags that the benchmarks of the whole worker share.</summary>
internal sealed class WorkerArguments(string[] arguments)
{
    /// <summary>The build to measure, such as a published one. By default the one beside the benchmarks.</summary>
    public string Program => PathOf("--program") ?? TestWorker.Program;

    /// <summary>Another release, which takes turns with this one.</summary>
    public string? Beside => PathOf("--beside");

    public int Runs => Number("--runs", 5);

    public bool Has(string flag) => arguments.Contains(flag);

    public int Number(string flag, int fallback) => ValueOf(flag) is { } value ? int.Parse(value, CultureInfo.InvariantCulture) : fallback;

    public string? ValueOf(string flag) => arguments.SkipWhile(argument => argument != flag).Skip(1).FirstOrDefault();

    private string? PathOf(string flag) => ValueOf(flag) is { } path ? Path.GetFullPath(path) : null;
}
