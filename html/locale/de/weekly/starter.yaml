# Ein Stundenplan für blockplan. Passen Sie ihn an, und starten Sie dann:
#
#     blockplan solve DATEI --out site --language de
#
# Nötig sind nur die Zeiträume, die Unterrichtszeit, die Gruppen sowie Name und Dauer jedes Kurses.

Titel: Sommersemester 2027

Kalender:
  Zeiträume: [12.4.2027 - 16.7.2027]
  Region: DE-BE                  # ergibt die Feiertage und die Zeitzone

# Termine beginnen ab 08:00 alle 15 Minuten und enden bis 18:00.
Unterrichtszeit: {von: "08:00", bis: "18:00", Raster: 15}
Mittagspause: {von: "11:30", bis: "14:00", Minuten: 45}

Standorte: [Campus, Klinikum]
Wege:
  - {zwischen: [Campus, Klinikum], Minuten: 30}

Gruppen:
  - {Name: A, Größe: 18}
  - {Name: B, Größe: 20}
  - {Name: C, Größe: 19, gesperrt: [Mi ab 13:00]}

Lehrende:
  - {Name: Team Anatomie, max Tage: 3}
  - {Name: Team Physiologie, gesperrt: [Fr]}

Räume:
  - {Name: Hörsaal, Plätze: 120, Standort: Campus}
  - {Name: Seminarraum, Plätze: 20, Standort: Campus}

Kurse:
  - Name: Vorlesung Anatomie     # alle Gruppen gemeinsam, in einem Raum, der groß genug ist
    Minuten: 90
    Termine: 2                   # in jeder Woche
    Abstand: 2                   # in Tagen
    Lehrende: [Team Anatomie]
    Zeiten: [bis 13:00]          # nur vormittags

  - Name: Seminar Anatomie
    Minuten: 90
    Klassen: einzeln             # eine Klasse je Gruppe; oder eine Liste wie [[A, B], [C]]
    Lehrende: [Team Anatomie]
    Räume: [Seminarraum]
    nach: [Vorlesung Anatomie]   # in der Woche nach deren erstem Termin

  - Name: Praktikum Physiologie
    Minuten: 135
    Klassen: einzeln
    Lehrende: [Team Physiologie]
    Wochen: ungerade oder gerade # alle zwei Wochen; oder Zahlen wie [1, 2, 3]

  - Name: Unterricht am Krankenbett
    Minuten: 120
    Klassen: einzeln
    gleichzeitig: 1              # immer nur eine Klasse
    Räume: []                    # braucht keinen Raum
    Standort: Klinikum

fest:
  - {Kurs: Vorlesung Anatomie, Tag: Mo, Beginn: "08:15"}
