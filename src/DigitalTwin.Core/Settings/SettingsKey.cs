using System.Collections.Concurrent;
using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace DigitalTwin.Core.Settings;

/// <summary>A configuration key, as declared by a public settable property of an options record.</summary>
internal sealed class SettingsKey(PropertyInfo property)
{
    private static readonly ConcurrentDictionary<Type, SettingsKey[]> Cache = new();

    public PropertyInfo Property => property;

    public string Name => property.Name;

    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public bool IsRequired { get; } = property.IsDefined(typeof(RequiredMemberAttribute));

    public BoundsAttribute? Bounds { get; } = property.GetCustomAttribute<BoundsAttribute>();

    public string? Description { get; } = property.GetCustomAttribute<DescriptionAttribute>()?.Description;

    public bool IsShorthand { get; } = property.IsDefined(typeof(ShorthandAttribute));

    public bool IsSection => !SettingsValue.IsPlain(Type) && ItemType(Type) is null && EntryType(Type) is null;

    public static IReadOnlyList<SettingsKey> Of(Type options) => Cache.GetOrAdd(
        options,
        type => [.. type.GetProperties().Where(each => each.SetMethod is { IsPublic: true }).Select(each => new SettingsKey(each))]);

    /// <summary>The type of the items if this type is a list, which options declare as <see cref="IReadOnlyList{T}"/>.</summary>
    public static Type? ItemType(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;

    /// <summary>The type of the entries if this type is a section whose keys are names that the user chooses.</summary>
    public static Type? EntryType(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>) ? type.GenericTypeArguments[1] : null;

    /// <summary>Whether this section has a key of that name.</summary>
    public bool Holds(string name) => Of(Type).Any(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
