using System.Text.Json;
using System.Text.Json.Serialization;

namespace DigitalTwin.Core.Policies;

/// <summary>A way of deciding lot size and maintenance. Each has a folder, and a line in <see cref="PolicyCatalog"/>.</summary>
internal interface IPolicy
{
    string Name { get; }

    Type OptionsType { get; }

    /// <summary>What the learned state is stored under. Policies that share this name keep each other's learning.</summary>
    string StateName { get; }

    /// <summary>The best policy for the configured parameters. Throws <see cref="InputException"/> if there is none.</summary>
    ISolution<IPlan> Solve(MachineOptions options);

    /// <summary>What <see cref="Solve"/> makes as small as it can: a plan's cost, unless the policy weighs something else against that.</summary>
    double Loss(MachineOptions options, IPlan plan);

    /// <summary>Reads what a model saved.</summary>
    object ReadState(ref Utf8JsonReader reader);

    /// <param name="state">Null for a new machine.</param>
    IMachineModel CreateModel(MachineOptions options, object? state);
}

internal abstract class Policy<TOptions, TState, TPlan>(string name, string? stateName = null) : IPolicy
    where TOptions : MachineOptions
    where TState : class, new()
    where TPlan : class, IPlan
{
    public string Name => name;

    public Type OptionsType => typeof(TOptions);

    public string StateName => stateName ?? name;

    ISolution<IPlan> IPolicy.Solve(MachineOptions options) => AsPublished((TOptions)options, Solve((TOptions)options));

    double IPolicy.Loss(MachineOptions options, IPlan plan) => plan is TPlan own ? Loss((TOptions)options, own) : plan.Cost;

    public object ReadState(ref Utf8JsonReader reader) =>
        ((JsonConverter<TState>)Json.State.GetTypeInfo(typeof(TState)).Converter).Read(ref reader, typeof(TState), Json.State)!;

    public IMachineModel CreateModel(MachineOptions options, object? state)
    {
        var model = CreateModel((TOptions)options, (TState?)state ?? new());
        var rate = model.NominalRate(null);
        return double.IsFinite(rate) && rate > 0
            ? model
            : throw new InvalidOperationException(
                $"The policy {name} gives a {nameof(model.NominalRate)} of {rate.Show()}. It must be finite and above 0, as counts are divided by it.");
    }

    public abstract Solution<TPlan> Solve(TOptions options);

    /// <summary>For a policy that shows some machines' plans in other terms than it solves them in.</summary>
    protected virtual ISolution<IPlan> AsPublished(TOptions options, Solution<TPlan> solution) => solution;

    protected virtual double Loss(TOptions options, TPlan plan) => plan.Cost;

    /// <summary>The state may have been learned under other options: a reload keeps it.</summary>
    protected abstract IMachineModel CreateModel(TOptions options, TState state);
}
