namespace DigitalTwin.Core.Settings;

/// <summary>Marks the key that is meant when a single value is written in place of its whole section.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ShorthandAttribute : Attribute;
