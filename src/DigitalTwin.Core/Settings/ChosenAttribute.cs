namespace DigitalTwin.Core.Settings;

/// <summary>Marks a number that the planner chooses, such as the step of a search. It cannot be wrong, so <c>solve --sensitivity</c> leaves it alone.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ChosenAttribute : Attribute;
