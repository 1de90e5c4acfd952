using System.Runtime.ExceptionServices;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http;
using DigitalTwin.Worker.Pipeline;
using DigitalTwin.Worker.Pipeline.Scheduling;
using DigitalTwin.Worker.Pipeline.Twins;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.Extensions.Hosting.WindowsServices;
using Microsoft.Extensions.Logging.Console;
using Microsoft.Extensions.Logging.EventLog;

namespace DigitalTwin.Worker.Hosting;

/// <summary>The worker on the generic host: in a terminal, under systemd or as a Windows service, whichever started it.</summary>
internal sealed class WorkerHost : IAsyncDisposable
{
    private readonly IHost _host;

    /// <param name="isQuiet">Logs only problems, and to standard error, for a command that has output of its own.</param>
    public WorkerHost(PlantConfiguration configuration, bool isQuiet)
    {
        _host = new HostBuilder()
            .UseContentRoot(AppContext.BaseDirectory)
            .ConfigureWebHost(web => BoardServer.Configure(web, configuration), web => web.SuppressEnvironmentConfiguration = true)
            .ConfigureLogging(logging => ConfigureLogging(logging, configuration, isQuiet))
            .ConfigureServices(services => AddServices(services, configuration))
            .Build();
        Get<IHostApplicationLifetime>().ApplicationStopping.Register(TellWindowsOfFailure);
    }

    /// <summary>Null if the board could not be served.</summary>
    public string? BoardUrl => ((BoardServer)Get<IServer>()).Url;

    private ExceptionDispatchInfo? Failure => Get<IEnumerable<Stage>>().Select(stage => stage.Failure).FirstOrDefault(failure => failure is not null);

    public T Get<T>()
        where T : notnull => _host.Services.GetRequiredService<T>();

    public Task StartAsync(CancellationToken cancellation) => _host.StartAsync(cancellation);

    /// <summary>Waits for the token, a signal or a failure, then stops in good order. A failure is thrown from here.</summary>
    public async Task WaitForStopAsync(CancellationToken stop)
    {
        await _host.WaitForShutdownAsync(stop);
        Failure?.Throw();
    }

    public ValueTask DisposeAsync() => ((IAsyncDisposable)_host).DisposeAsync();

    private static void ConfigureLogging(ILoggingBuilder logging, PlantConfiguration configuration, bool isQuiet)
    {
        var settings = new ConfigurationBuilder().AddInMemoryCollection(configuration.Logging).Build().GetSection("Logging");
        logging
            .AddConsoleFormatter<PlainLogFormatter, ConsoleFormatterOptions>()
            .AddConsole(console => console.FormatterName = settings["Console:FormatterName"] ?? PlainLogFormatter.FormatName)
            .SetMinimumLevel(isQuiet ? LogLevel.Warning : LogLevel.Information)
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConfiguration(settings)
            .Services
            .AddSystemd()
            .AddWindowsService(service => service.ServiceName = "DigitalTwin")
            .Configure<ConsoleLoggerOptions>(console => console.LogToStandardErrorThreshold = isQuiet ? LogLevel.Trace : LogLevel.None);
        if (WindowsServiceHelpers.IsWindowsService())
        {
            logging.AddFilter<EventLogLoggerProvider>(level => level >= LogLevel.Warning);
        }
    }

    private static void AddServices(IServiceCollection services, PlantConfiguration configuration)
    {
        void AddStage<T>()
            where T : Stage =>
            services.AddSingleton<T>().AddSingleton<Stage>(each => each.GetRequiredService<T>()).AddHostedService(each => each.GetRequiredService<T>());

        services
            .AddSingleton(TimeProvider.System)
            .AddSingleton(configuration)
            .AddSingleton(_ => Store.Open(configuration.Storage))
            .AddSingleton<LiveConfiguration>().AddSingleton<PlantClock>()
            .AddSingleton<WorkerHealth>().AddSingleton<WorkerCounters>().AddSingleton<WorkerStatus>()
            .AddSingleton<Retry>().AddSingleton<StageSignals>().AddSingleton<Rejections>().AddSingleton<JournalWriter>()
            .AddSingleton<StatusTopic>().AddSingleton<RefusedTopics>().AddSingleton<StatusWriter>()
            .AddSingleton<Fleet>().AddSingleton<TwinRunner>().AddSingleton<WakeUpScheduler>().AddSingleton<Summaries>()
            .AddSingleton<ScheduleInbox>().AddSingleton<ScheduleTimer>().AddSingleton<SchedulePublisher>()
            .AddSingleton<OrderPublisher>().AddSingleton<Verdicts>().AddSingleton<MessageDesk>().AddSingleton<MachineRecords>();

        // They start in this order and stop in the reverse, which is the way that data flows. The link says goodbye last.
        services.AddHostedService<Recovery>();
        AddStage<BrokerLink>();
        AddStage<RebirthRequests>();
        AddStage<AdviceWithdrawal>();
        AddStage<MqttSender>();
        AddStage<InfluxSender>();
        AddStage<WebhookSender>();
        AddStage<Housekeeper>();
        AddStage<ConfigurationWatcher>();
        AddStage<TwinEngine>();
        AddStage<ScheduleStage>();
        AddStage<Intake>();
        services.AddHostedService<Drain>();
    }

    /// <summary>Windows restarts a service only if it stops with a code other than 0.</summary>
    private void TellWindowsOfFailure()
    {
        if (OperatingSystem.IsWindows() && Get<IHostLifetime>() is WindowsServiceLifetime service && Failure is not null)
        {
            service.ExitCode = ExitCodes.Failed;
        }
    }
}
