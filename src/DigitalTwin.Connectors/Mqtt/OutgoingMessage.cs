namespace DigitalTwin.Connectors.Mqtt;

internal sealed record OutgoingMessage(string Topic, byte[] Payload, bool Retain = false);
