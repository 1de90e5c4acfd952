namespace DigitalTwin.Core.Events;

/// <summary>An event with the machine that it is about and the topic that it came on.</summary>
internal readonly record struct MachineEvent(string Machine, string Topic, PlantEvent Event);
