using System.CommandLine;
using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http;
using DigitalTwin.Worker.Http.Access;

namespace DigitalTwin.Worker.Commands;

internal static class CheckCommand
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var command = new ExampleCommand(
            "check",
            "Validate the configuration and try each connection. A running worker is not disturbed.",
            "check",
            "check --config hall2.json --json");
        command.SetAction(async (parsed, cancellation) =>
        {
            var plant = common.Load(parsed);
            var contents = $"{Phrases.Count(plant.Machines.Count, "machine")} and {Phrases.Count(plant.Sources.Count, "source")}";
            Finding[] findings =
            [
                new("configuration", true, $"{contents} in {plant.Path}"),
                .. await Task.WhenAll(
                    Try("storage", () => Task.FromResult(CheckStorage(plant.Storage))),
                    Try("mqtt", () => CheckBrokerAsync(plant, cancellation)),
                    Try("influx", () => CheckInfluxAsync(plant, cancellation)),
                    Try("http", () => Task.FromResult(CheckHttp(plant.Http)))),
            ];
            var isOk = findings.All(finding => finding.Ok);
            if (parsed.GetValue(common.Json))
            {
                terminal.Json(new { Ok = isOk, Checks = findings });
            }
            else
            {
                terminal.Table(
                    ["Check", "Result", "Detail"],
                    findings.Select(finding => new[] { finding.Name, finding.Ok ? "ok" : "FAILED", finding.Detail }));
            }

            return isOk ? ExitCodes.Done : ExitCodes.Failed;
        });
        return command;
    }

    private static async Task<Finding> Try(string name, Func<Task<string>> check)
    {
        try
        {
            return new Finding(name, true, await check());
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InputException)
        {
            return new Finding(name, false, failure.Message);
        }
    }

    private static string CheckStorage(StorageOptions storage)
    {
        // The nearest folder that exists is tried, so that a check leaves nothing behind.
        var folder = storage.Directory;
        while (!Path.Exists(folder))
        {
            folder = Path.GetDirectoryName(folder)
                ?? throw new IOException($"The drive of Storage:Directory {storage.Directory} does not exist.");
        }

        File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        if (!File.Exists(Path.Combine(storage.Directory, Store.FileName)))
        {
            return $"{storage.Directory} can be written, and has no store yet.";
        }

        using var store = Store.Visit(storage);
        return $"{storage.Directory} can be written, and holds a store of {store.UsedBytes / 1e6:N1} MB.";
    }

    private static string CheckHttp(HttpOptions http)
    {
        if (http.Tokens.FirstOrDefault(token => token.Value.Read().Length == 0).Key is { } blank)
        {
            throw new IOException($"Http:Tokens:{blank}:TokenFile is empty.");
        }

        string?[] sentences =
        [
            http.IsReadOnly
                ? $"{http.Url} is read-only, since there are no users and no tokens."
                : $"{http.Url} has {Phrases.Count(http.Users.Count, "user")} and {Phrases.Count(http.Tokens.Count, "token")}.",
            http.LoginToRead ? "Reading needs one of them." : "Anyone who reaches it may read.",
            ServerCertificate.Load(http) is var (own, _) ? $"Its certificate, for {own.Subject}, is valid until {own.NotAfter:yyyy-MM-dd}." : null,
            .. AccessReview.Cautions(http),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static async Task<string> CheckBrokerAsync(PlantConfiguration plant, CancellationToken cancellation)
    {
        if (plant.Mqtt.Host is null)
        {
            return $"Mqtt:Host is not set, so the worker will run a broker for trials on {plant.Mqtt}.";
        }

        var filters = plant.CreateDecoder(plant.CreateDirectory()).Filters;
        return await new RightsProbe(plant.Mqtt, TimeProvider.System).RunAsync(filters, plant.Machines.Select(machine => machine.Id), cancellation);
    }

    /// <summary>A ping proves nothing about writes, so one point is written. It names no worker, so no dashboard shows it.</summary>
    private static async Task<string> CheckInfluxAsync(PlantConfiguration plant, CancellationToken cancellation)
    {
        if (plant.Influx.Url is null)
        {
            return "Influx:Url is not set, so nothing will be written to InfluxDB.";
        }

        var timeout = plant.Influx.Timeout < Patience ? plant.Influx.Timeout : Patience;
        using var writer = new InfluxWriter(plant.Influx with { Timeout = timeout }, TimeProvider.System);
        var now = InfluxPoint.Nanoseconds(TimeProvider.System.GetUtcNow());
        var point = new InfluxPoint("worker").Field("check", true).At(now);
        return await writer.WriteAsync(new[] { point }, cancellation) is [var refused]
            ? throw new IOException($"{plant.Influx} refused a test point: {refused.Reason}")
            : $"Wrote a test point to '{plant.Influx.Bucket}' in {plant.Influx}.";
    }

    private sealed record Finding(string Name, bool Ok, string Detail);
}
