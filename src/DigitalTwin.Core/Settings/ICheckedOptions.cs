namespace DigitalTwin.Core.Settings;

/// <summary>Options with rules that span several keys.</summary>
internal interface ICheckedOptions
{
    /// <summary>Runs once each key is valid on its own. The errors' keys are relative to this section.</summary>
    IEnumerable<SettingsError> Check();
}
