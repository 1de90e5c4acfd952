namespace DigitalTwin.Benchmarks;

/// <summary>A measurement that prints its own table. Every implementation in this assembly is offered by name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Summary { get; }

    Task RunAsync(string[] arguments);
}
