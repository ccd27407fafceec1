"""The words by which headings and months are known."""

# Spellings are compared without case, accents, punctuation, and the words in FILLERS.
SPELLINGS = {
    "station": "station stationid stationsid stationcode stationno stationnumber stn stnid staid "
    "site siteid wmo wmoid indicativo numposte estacion estacao 站号 区站号 台站号 지점 観測所",
    "name": "name stationname stationsname staname sitename 站名 지점명 地点",
    "date": "date datum fecha data dates datetime timestamp yyyymmdd obsdate observationdate "
    "messdatum yearmonth 日期 年月日 日付 年月 일시 날짜 дата tarih tanggal aaaammjj",
    "year": "year yr yyyy yy jahr annee ano anno jaar 年 年份 년 год",
    "month": "month mon mo mm monat mois mes mese maand 月 月份 월 месяц",
    "day": "day dd dy dom dayofmonth tag jour dia giorno dag 日 일 день",
    "doy": "doy dayofyear julianday julian jday yday",
    "hour": "hour hh hr hora stunde heure",
    "latitude": "latitude lat latitud breite geobreite geogrbreite 纬度 緯度 위도",
    "longitude": "longitude lon long lng longitud lange geolaenge geogrlaenge 经度 経度 경도",
    "elevation": "elevation elev altitude alt altitud height hght hohe stationshoehe 海拔 標高",
    "wind_height": "windheight",
    "sunshine": "sunshine sun sunhours sunhrs sunh ssd ssh bss bssh sunshinehours sunshinehrs "
    "hoursofsunshine hoursofsun sunshinetime insolacao insolacion heliofania horasdesol horassol "
    "ensoleillement sonnenschein sonnenscheindauer sonnenstunden zonneschijn zonneschijnduur tsun "
    "eliofania solskenstid soltimer solskinstimer uslonecznienie "
    "日照 日照時間 日照时数 日照时间 總日照 일조시간 합계일조시간 일조합",
    "radiation": "radiation rad radn srad rs ghi solar solarradiation solarrad globalradiation "
    "globalsolarradiation globalrad globalsolarexposure glorad grad irrad irradiation "
    "measuredradiation globalstrahlung strahlung radiacion radiacionsolar radiacao rayonnement "
    "rayonnementglobal shortwaveradiation allskysfcswdwn "
    "全天日射量 日射量 总辐射 太阳辐射 일사량 합계일사량",
    "diffuse": "diffuse diffuseradiation diffusesolarradiation dhi diffusstrahlung 散射辐射",
    "tmax": "tmax tx maxt maxtp maxtemp tempmax tairmax t2mmax temp2mmax hightemp tasmax "
    "hochsttemp tempmaxima 最高気温 最高气温 最高氣溫 日最高气温 최고기온",
    "tmin": "tmin tn mint mintp mintemp tempmin tairmin t2mmin temp2mmin lowtemp tasmin "
    "tiefsttemp tempminima 最低気温 最低气温 最低氣溫 日最低气温 최저기온",
    "rain": "rain rainfall precipitation precip prec prcp ppt rr rf niederschlag regen neerslag "
    "lluvia precipitacion precipitacao chuva pluie precipitations pioggia prectotcorr 降水量 降水 "
    "降雨量 일강수량 강수량 осадки",
    "humidity": "humidity rh relativehumidity relhum rhum rh2m luftfeuchte humedad humedadrelativa "
    "umidade umidaderelativa humidite 相对湿度 平均相对湿度 平均湿度 평균상대습도",
    "vapour_pressure": "vapourpressure vaporpressure vp vap vapr ea dampfdruck",
    "wind": "wind windspeed wdsp ws u2 u10 ws2m ws10m windgeschwindigkeit viento vento 平均风速 "
    "平均風速 평균풍속",
    "value": "value wert valor valeur 數值 数值",
    "radiation_source": "radiationsource",
    "diffuse_source": "diffusesource",
    "flags": "flags",
    "derived": "derivedmj",
}
FILLERS = (
    "daily total sum mean avg average air amount duration bright actual observed diaria diario"
)
ABBREVIATIONS = {
    "maximum": "max",
    "minimum": "min",
    "temperature": "temp",
    "temperatur": "temp",
    "temperatura": "temp",
}
_MONTHS = (
    "jan janv januar january janvier enero ene janeiro gennaio gen januari",
    "feb fev fevr februar february fevrier febrero fevereiro febbraio februari",
    "mar mrz mrt marz march mars marzo marco maart",
    "apr avr abr april avril abril aprile",
    "may mai mei mayo maio maggio mag",
    "jun juni june juin junio junho giugno giu",
    "jul juli july juil juillet julio julho luglio lug",
    "aug ago august aout agosto augustus",
    "sep sept set september septembre septiembre setembro settembre",
    "oct okt out ott october oktober octobre octubre outubro ottobre",
    "nov november novembre noviembre novembro",
    "dec dez dic december dezember decembre diciembre dezembro dicembre",
)
MONTH_NUMBERS = {name: n for n, names in enumerate(_MONTHS, 1) for name in names.split()}
