namespace DigitalTwin.Core.Events;

/// <summary>A working condition with its value, which is either a number, such as a speed, or a text, such as a material.</summary>
internal readonly record struct Condition(string Name, double? Number = null, string? Text = null);
