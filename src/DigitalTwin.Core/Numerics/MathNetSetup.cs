using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace DigitalTwin.Core.Numerics;

internal static class MathNetSetup
{
    /// <summary>
    /// Math.NET shares even a matrix of ten rows among threads, and waking them costs more than the whole fit.
    /// The cores are better used by whole machines.
    /// </summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "The assembly is part of one application, and must behave alike in its tests.")]
    public static void UseOneThread() => MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;
}
