using DigitalTwin.Benchmarks;

var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (benchmarks.Find(benchmark => benchmark.Name == args.FirstOrDefault()) is { } chosen)
{
    await chosen.RunAsync(args[1..]);
    return 0;
}

Console.WriteLine("Name a benchmark:");
benchmarks.ForEach(benchmark => Console.WriteLine($"  {benchmark.Name,-18}{benchmark.Summary}"));
return args.Length == 0 ? 0 : 2;
