-- Sends each series that may be an angiogram, once no instance has been added to it for StableAge seconds.

-- For STOW-RS in place of C-STORE: /dicom-web/servers/angiomap/stow
local DESTINATION = '/modalities/angiomap/store'
local WANTED = { CT = true, MR = true, XA = true }

function OnStableSeries(series, tags, metadata)
  if WANTED[tags['Modality']] then
    -- As a job of Orthanc's, so that the script does not hold up other events.
    RestApiPost(DESTINATION, '{"Resources": ["' .. series .. '"], "Synchronous": false}')
  end
end
