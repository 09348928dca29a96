"""What notes, spreadsheets and other flat records share: fields, a reader and a writer."""
